/* Runs a command, and writes its elapsed seconds, processor seconds and peak kilobytes to a file.
 *
 * usage: timed FILE COMMAND [ARGUMENT...]
 *
 * A process starts with its parent's peak memory as its own, so the parent has to be this small. */
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double elapsed(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

int main(int argc, char **argv)
{
    pid_t child;
    int status;
    struct rusage usage;
    double start = elapsed();
    if (argc < 3 || posix_spawnp(&child, argv[2], NULL, NULL, argv + 2, environ) != 0 ||
        wait4(child, &status, 0, &usage) != child) {
        fputs("usage: timed FILE COMMAND [ARGUMENT...], with COMMAND on the PATH\n", stderr);
        return 2;
    }
    double time = elapsed() - start;
    FILE *file = fopen(argv[1], "w");
    if (file)
        fprintf(file, "%f %f %ld\n", time, seconds(usage.ru_utime) + seconds(usage.ru_stime),
                usage.ru_maxrss);
    if (!file || fclose(file) != 0) {
        perror(argv[1]);
        return 2;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
