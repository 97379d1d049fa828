/* A health report, and the checks that the exchanger and the members share. */
#ifndef OCTO_INQUIRY_HEALTH_H
#define OCTO_INQUIRY_HEALTH_H

#include "base/clock.h"
#include "inquiry/contact.h"

/* An inquiry is stuck once it has awaited a lender for this long. */
#define STUCK_AFTER (30 * MINUTE)

enum check_kind {
#define CHECK(kind, name, metric, meaning) CHECK_##kind,
#include "inquiry/checks.def"
#undef CHECK
    CHECK_KINDS
};

enum level {
    LEVEL_OK,
    LEVEL_NOTE,    /* worth knowing, and nothing is wrong */
    LEVEL_WARNING, /* someone should look, though inquiries go on */
    LEVEL_FAILED,
};

/* A report has at most one of each kind for each subject. */
struct check {
    enum check_kind kind;
    const char *subject; /* a member's name, or "exchanger" */
    enum level level;
    const char *finding; /* may quote another party */
    const char *remedy;  /* NULL if the level is ok */
    bool measured;
    int64_t value; /* see checks.def */
};

struct health_limits {
    uint64_t max_age;  /* of a book, in seconds */
    uint64_t overdue;  /* seconds for which a paid hold may await its import */
    uint64_t min_free; /* MiB */
};

/* Set the first two, and zero the rest. The checks last as long as the home is open. */
struct health {
    struct home *home;
    struct health_limits limits;
    struct writer checks;
};

struct check *health_checks(const struct health *health, size_t *count);
bool health_failed(const struct health *health);
void health_release(struct health *health);

/* Adds a check at the level ok, and returns it for the next two, until another is added. */
struct check *health_add(struct health *health, enum check_kind kind, const char *subject,
                         const char *format, ...) __attribute__((format(printf, 4, 5)));
struct check *check_measure(struct check *check, int64_t value);

/* If `applies`, and the check is not at this level or a higher one already. */
void check_raise(struct check *check, bool applies, enum level level, const char *remedy);

/* Like "36 hours". */
struct time_text health_duration(uint64_t microseconds);

/* Whether the other party was reached; and if so, its release and its clock. */
bool health_check_contact(struct health *health, const char *subject,
                          const struct contact *contact);

void health_check_keys(struct health *health, const char *member, const struct digest *at_member,
                       const struct digest *at_exchanger);
void health_check_directory(struct health *health, const char *lender, uint64_t entries,
                            uint64_t users);
void health_check_book(struct health *health, const char *lender, const struct vitals *vitals);
void health_check_stuck(struct health *health, const char *lender, uint64_t stuck);
void health_check_standing(struct health *health, const char *member, const char *standing);
bool health_check_disk(struct health *health, const char *subject, struct error *err);

/* A lender's or an originator's whole report. `folder` holds its contact with the exchanger. */
bool health_of_member(struct health *health, const char *folder, struct error *err);

#endif
