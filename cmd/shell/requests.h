/* What each kind of key may ask for. Each of these serves one call: see session_run(). */
#ifndef OCTO_SHELL_REQUESTS_H
#define OCTO_SHELL_REQUESTS_H

#include "shell/session.h"

bool serve_exchanger(struct session *session);
bool serve_member(struct session *session);
bool serve_lender(struct session *session);
bool serve_originator(struct session *session);
bool serve_borrower(struct session *session);

#endif
