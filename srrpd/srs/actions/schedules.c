#include "srrpd/srs/actions/actions.h"

const struct action_kind schedule_actions[] = {{0}};
