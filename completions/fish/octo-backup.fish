# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-backup -l authorized-keys -r -F -d 'sshd\'s list of keys, if it is not ~/.ssh/authorized_keys'
complete -c octo-backup -s H -l home -x -a '(__fish_complete_directories)' -d 'this party\'s home folder (default $OCTO_HOME, or $XDG_DATA_HOME/octo)'
complete -c octo-backup -s j -l threads -x -d 'use at most N threads'
complete -c octo-backup -s h -l help -d 'show this help'
complete -c octo-backup -l version -d 'show the version and the arithmetic engine'
