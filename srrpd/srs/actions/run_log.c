#include "srrpd/srs/actions/actions.h"

const struct action_kind run_log_actions[] = {{0}};
