# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-pir -l hold -x -d 'answer exactly this long after the input ends, whatever the work took'
complete -c octo-pir -s H -l home -x -a '(__fish_complete_directories)' -d 'the home; else $OCTO_HOME, else $XDG_DATA_HOME/octo'
complete -c octo-pir -l new -d 'write only the new frames'
complete -c octo-pir -s a -l armour -d 'write ASCII armour'
complete -c octo-pir -s o -l output -r -F -d 'write to FILE, which appears whole or not at all'
complete -c octo-pir -s j -l threads -x -d 'use at most N threads'
complete -c octo-pir -s h -l help -d 'show this help'
complete -c octo-pir -l version -d 'show the version and the arithmetic engine'
