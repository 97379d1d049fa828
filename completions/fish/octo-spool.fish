# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-spool -l settle -x -d 'a file that has not changed for this long is whole (default 600)'
complete -c octo-spool -l max-age -x -d 'refuse unless the last import is at most this old, like 36h'
complete -c octo-spool -l hold -x -d 'answer after exactly this long, as octo-pir --hold does'
complete -c octo-spool -s H -l home -x -a '(__fish_complete_directories)' -d 'the home; else $OCTO_HOME, else $XDG_DATA_HOME/octo'
complete -c octo-spool -s h -l help -d 'show this help'
complete -c octo-spool -l version -d 'show the version and the arithmetic engine'
