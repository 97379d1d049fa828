/* How the data of an older home reaches the present tables, where copying columns by name is not
 * enough. store/schema.c runs the moves in order, once it has made the present tables. */
#ifndef OCTO_STORE_MOVES_H
#define OCTO_STORE_MOVES_H

struct move {
    unsigned version; /* it is for homes from before this one; 0 ends the list */
    unsigned roles;
    const char *from; /* a table that is then dropped; a home without it is skipped. May be NULL */
    const char *into; /* the one table that `sql` changes; its former rows are in old_NAME */
    const char *sql;
};

extern const struct move moves[];

#endif
