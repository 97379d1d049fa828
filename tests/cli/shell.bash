# For tests of the scripts that need no real sshd.

# mock_ssh: puts on the PATH an ssh that runs the script hosts/DESTINATION as the forced command.
mock_ssh() {
    mkdir -p mock hosts
    cat >mock/ssh <<END
#!/bin/bash
cd "$PWD" || exit 255
while [[ \$1 != -- ]]; do shift; done
echo "\$2 \$3" >>calls
[[ -e hosts/\$2 ]] || { echo "no route to \$2" >&2; exit 255; }
SSH_ORIGINAL_COMMAND=\$3 exec bash "hosts/\$2"
END
    chmod +x mock/ssh
    PATH=$PWD/mock:$PATH
}

# host NAME COMMAND
host() {
    echo "$2" >"hosts/$1"
}

# The small world, with each lender and the exchanger on a host of its own.
connected_world() {
    world
    mock_ssh
    host acme 'octo-shell exchanger -H acme'
    host zenith 'octo-shell exchanger -H zenith'
    host exchanger 'octo-shell originator -H ex --name bank --tries 1 --close-after 0'
    printf '%s\n' 'acme ssh acme' 'zenith ssh zenith' >ex/lenders
}

# id_of FILE
id_of() {
    octo-frames status --json "$1" | jq -r .inquiry
}

# opened FILE: a new inquiry about alice's sum, up to its challenge.
opened() {
    ask alice sum | octo-verify query -H ex >"$1"
}
