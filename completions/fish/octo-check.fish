# Written by completions/generate, from --help. Run make completions; do not edit.
complete -c octo-check -l charter -r -F -d 'the consortium\'s charter, from a source that you trust'
complete -c octo-check -l evidence -r -F -d 'what octo-verify result --evidence wrote'
complete -c octo-check -s h -l help -d 'show this help'
complete -c octo-check -l version -d 'show the version'
