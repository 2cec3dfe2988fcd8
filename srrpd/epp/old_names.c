#include "srrpd/epp/old_names.h"

#include "common/base/text.h"
#include "common/registry/operations/old_name.h"

static void report_as_invalid(struct epp_request *request, const char *name)
{
    for (size_t i = 0; i < request->checked_count; i++) {
        struct epp_checked *checked = &request->checked[i];
        if (text_equal(checked->name, name)) {
            checked->name = NULL;
            checked->reason = checked->reason_if_invalid;
        }
    }
}

/* It takes the place of any fault that was found after the name had been read. */
static bool refuse(struct epp_request *request, const struct old_name *old)
{
    request->code = 0;
    for (size_t i = 0; i < request->value_count; i++) {
        if (text_equal(request->values[i].stored, old->name)) {
            request->blamed = request->values[i].element;
            break;
        }
    }
    return call_raise_refusal(request->call, old->refusal);
}

bool epp_confirm_old_names(struct epp_request *request)
{
    struct call *call = request->call;
    for (const struct old_name *old = call->old_names; old; old = old->next) {
        if (old_name_is_kept(call, old))
            continue;
        if (!call_ok(call))
            return false;
        if (request->checked_count == 0)
            return refuse(request, old);
        report_as_invalid(request, old->name);
    }
    return true;
}
