/* Carries one action out, a transaction at a time: its roles, its ActionId, and its Response. */
#ifndef SRS_PERFORM_H
#define SRS_PERFORM_H

#include "srrpd/srs/error.h"
#include "srrpd/srs/response.h"

struct performance {
    struct action *action;
    const char *acts_for; /* the root's RegistrarId, or NULL */
    struct response_head head;
    size_t room;      /* the bytes that its Response may take */
    bool job_has_run; /* so the next step is the kind's `finish` */

    struct arena content_arena;
    struct buffer content;
    struct xml_writer xml;
    struct logged_action logged; /* its id is NULL unless the action has a good ActionId */

    /* As they were before the step. */
    struct action_progress saved_progress;
    void *saved_state;
    size_t saved_length;

    /* Of the step. */
    const char
        *stored_response; /* what the action log has, or is to have once the step is on disk */
    bool is_repeat;
};

/* The caller has set `action`, `acts_for`, `head` and `room`, and zeroed the rest. */
void perform_start(struct performance *performance);

/* Before each step. Returns the mode of its transaction. */
enum store_mode perform_begin_step(struct performance *performance);

/* The step itself, after the login. It may be run more than once. */
void perform_step(struct call *call, struct performance *performance);

/* After the last step: returns the Response, and sets `error` for the log. */
const char *perform_conclude(const struct call *call, bool logged_in,
                             struct performance *performance, struct error *error);

/* Frees the content. */
void perform_end(struct performance *performance);

#endif
