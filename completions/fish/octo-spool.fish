# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-spool -l settle -x -d 'take a file as fully copied once unchanged this long (default 600)'
complete -c octo-spool -l max-age -x -d 'refuse unless the last ledger is at most this old, like 36h'
complete -c octo-spool -l respond-after -x -d 'respond after this long, to hide how long the work took'
complete -c octo-spool -l hold -x -d 'an older name for --respond-after'
complete -c octo-spool -s H -l home -x -a '(__fish_complete_directories)' -d 'this party\'s home folder (default $OCTO_HOME, or $XDG_DATA_HOME/octo)'
complete -c octo-spool -s h -l help -d 'show this help'
complete -c octo-spool -l version -d 'show the version and the arithmetic engine'
