# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-demo -l serve -d 'instead, serve orbit\'s desk and the wallet, until interrupted'
complete -c octo-demo -s h -l help -d 'show this help'
complete -c octo-demo -l version -d 'show the version and the arithmetic engine'
