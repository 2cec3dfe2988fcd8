/*
 * One action of an SRS request, and what the function that carries it out may rely on.
 *
 * That function runs inside a transaction, after the login and the check of the roles. It reads
 * the action's element, calls operations of the registry, and writes what the Response holds. If it
 * refuses the call, the Response holds an Error instead. Work that is too long for one transaction
 * is done in steps: the function sets `again`, and is then called in another.
 */
#ifndef SRS_ACTION_H
#define SRS_ACTION_H

#include "common/openpgp/openpgp.h"
#include "common/registry/call/actor.h"
#include "common/registry/operations/action_log.h"
#include "common/xml/reader.h"
#include "common/xml/writer.h"

/* The ErrorId that a result has in one action. A list of them ends with a NULL id. */
struct action_error {
    enum result result;
    const char *id;
};

struct action;
typedef void action_work(struct call *call, struct action *action);

enum action_effect {
    ACTION_READS,
    ACTION_COUNTS_GUESSES, /* a query, but a wrong secret is remembered */
    /* It has an ActionId, and runs only once. Only its last step may change anything. */
    ACTION_WRITES,
};

/* A list of these ends with a NULL name. */
struct action_kind {
    const char *name;
    /* It needs all of these, and Connect. With Registry among them, the operator is its actor. */
    int64_t roles;
    enum action_effect effect;
    action_work *run;

    /* All of the rest may be left out. */
    size_t state_size;
    const struct action_error *errors;
    const char *draft_name; /* for a name that only later versions have */
    /* Before the first transaction, and with no store or configuration: reads OpenPGP keys. */
    void (*prepare)(struct action *action, struct openpgp *openpgp);
    /*
     * After `schedule` has run, in a transaction of its own: writes the Response's content anew.
     * `progress` has been zeroed, and `state` has not.
     */
    action_work *finish;
};

/* How far the action is. If a transaction is run again, this is first put back as it was. */
struct action_progress {
    int64_t matches; /* counted by action_take_row */
    int64_t rows;    /* how many elements the Response holds */
    int64_t skip, limit;
    bool paged, count_only, more;
    bool again; /* there is another step; cleared before each */
    int64_t
        schedule; /* if set by the last step: `srrpadm schedule run` is started for this number */
};

struct action {
    const struct action_kind *kind;
    const struct xml_element *element;
    int64_t version;  /* the request's VerMajor */
    int64_t author;   /* the number of the registrar that signed it */
    int64_t acts_for; /* the number of another registrar that the root names; or 0 */

    /* The call's arena lasts for one step, and this one for the whole action. */
    struct arena *arena;
    /* `state_size` bytes, zeroed at the start. They are put back as `progress` is, and so is `xml`.
     */
    void *state;
    struct action_progress progress;
    struct xml_writer
        *xml; /* inside the Response; each step must close the elements that it opens */

    const char *object; /* for the log: a checked name, in `arena` */
    const char *source; /* for the log: a checked address, in `arena` */

    /* For the Error. */
    const char *error_id, *blamed_field, *blamed_value;

    struct action_log_keys log_keys;
};

/* Refuses the call as RESULT_INVALID, with this ErrorId. Always returns false. */
bool action_refuse(struct call *call, struct action *action, const char *error_id,
                   const char *reason);

/*
 * Names the field, and the value or NULL, for the details of an INVALID_FIELD or a
 * MISSING_MANDATORY_FIELD. A later call replaces them.
 */
void action_blame(struct action *action, const char *field, const char *value);

/* Reads MaxResults, SkipResults and CountResults. */
bool action_read_paging(struct call *call, struct action *action);

/* For an action that has no paging: past `limit` rows, its Response says MoreRowsAvailable. */
void action_limit_rows(struct action *action, int64_t limit);

enum row_fate {
    ROW_WRITE,
    ROW_SKIP,
    ROW_STOP, /* the page is full, so look no further */
};

/* Counts a match, and a row if it is to be written. An action with no paging sets `rows` itself. */
enum row_fate action_take_row(struct action *action);

#endif
