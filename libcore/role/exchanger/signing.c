/* The exchanger's key, for what it signs outside an inquiry. This has a file of its own, so that
 * programs that check no proof link no arithmetic. */
#include "role/exchanger/steps.h"

struct envelope from_exchanger(const struct home *home)
{
    return (struct envelope){&home->consortium, .signer = home->keys[0]->identity};
}
