/* Preloaded before libfaketime, so that its processes share nothing.
 *
 * libfaketime 0.9.10 makes a named semaphore, which every descendant takes as it starts and around
 * each stat(). A process that is killed at such a moment never gives it back, and all the others
 * then wait for ever. It is needed only for clocks that tick by calls or replay a file, and the
 * library does without when it cannot make one. */
#include <errno.h>
#include <semaphore.h>

/* Nothing else that the tests run on another clock uses a named semaphore. */
sem_t *sem_open(const char *name, int oflag, ...)
{
    (void)name;
    (void)oflag;
    errno = ENOSYS;
    return SEM_FAILED;
}
