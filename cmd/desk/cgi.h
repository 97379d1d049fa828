/* Serving one HTTP request as a CGI program (RFC 3875). */
#ifndef OCTO_DESK_CGI_H
#define OCTO_DESK_CGI_H

#include <stdbool.h>

/* Whether a web server has started this process. */
bool cgi_is_asked(void);

/* The home is $OCTO_HOME. The bank's requests are served only if $OCTO_DESK_SIDE is "bank", and the
 * borrower's otherwise. */
void cgi_serve(void);

/* Takes all that came with the request, its token above all, out of the environment. */
void cgi_forget_request(void);

#endif
