/* The table of prepared.c. It stands apart so that a tool that makes a home need not link the
 * curve's engines. */
#include "store/prepared.h"

const char prepared_schema[] = "CREATE TABLE prepared (serial INTEGER PRIMARY KEY,"
                               " balance INTEGER NOT NULL, point BLOB NOT NULL);";
