#!/usr/bin/env bats
# The other tests' false clock: no process on it can keep another waiting.

load helpers

setup() {
    nowhere
}

@test "the clock is set for a command and for all that it starts" {
    [[ $(TZ=UTC faketime -f '2001-02-03 04:05:06' sh -c 'sh -c "date +%FT%T"') == 2001-02-03T04:05:06 ]]
}

@test "its processes share no semaphore, which one that is killed would keep for ever" {
    # shellcheck disable=SC2016 # the inner shell expands these
    faketime -f +1d sh -c 'echo "${FAKETIME_SHARED-unshared}"; cat /proc/$$/maps /proc/self/maps' >seen
    grep -qx unshared seen
    grep -q libfaketime seen
    run -1 grep -E '/(sem\.|faketime_shm)' seen
}
