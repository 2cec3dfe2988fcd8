#include "srrpd/epp/check.h"

#include "common/base/text.h"
#include "common/base/unicode.h"
#include "srrpd/epp/values.h"

static void read_one(struct epp_request *request, const struct epp_check_form *form,
                     const struct xml_element *element)
{
    struct call *call = request->call;
    struct epp_checked checked = {.sent = epp_token(request, element),
                                  .reason_if_invalid = form->invalid};
    size_t length = unicode_length(checked.sent);
    if (length < form->least || length > form->most) {
        epp_refuse(request, 2005, element, "it must have %zu to %zu characters", form->least,
                   form->most);
        return;
    }
    checked.name = form->parse(call, element->name, checked.sent);
    if (!checked.name) {
        call_withdraw_refusal(call);
        checked.reason = form->invalid;
    }
    request->checked =
        arena_grow(call->arena, request->checked, request->checked_count, sizeof checked);
    request->checked[request->checked_count++] = checked;
}

void epp_read_check(struct epp_request *request, const struct epp_check_form *form)
{
    const struct xml_element *element = request->element->first_child;
    for (; element && call_ok(request->call); element = element->next) {
        if (request->checked_count == EPP_CHECK_LIMIT)
            epp_refuse(request, 2306, request->element, "at most %d can be checked at once",
                       EPP_CHECK_LIMIT);
        else
            read_one(request, form, element);
    }
    if (request->checked_count == 1)
        request->name = request->checked[0].name;
}

void epp_write_check(struct epp_request *request)
{
    struct arena *arena = request->call->arena;
    const char *name = request->element->first_child->name;
    const char *prefix = epp_namespaces[epp_namespace_of_name(name)].prefix;
    const char *entry = text_join(arena, prefix, ":cd");
    const char *reason = text_join(arena, prefix, ":reason");
    struct xml_writer *writer = epp_add_part(request, text_join(arena, prefix, ":chkData"));
    for (size_t i = 0; i < request->checked_count; i++) {
        const struct epp_checked *checked = &request->checked[i];
        xml_open(writer, entry);
        xml_open(writer, name);
        /* Some clients misread "true" and "false". */
        xml_set(writer, "avail", checked->reason ? "0" : "1");
        xml_add_text(writer, checked->sent);
        xml_close(writer, name);
        xml_add_element(writer, reason, checked->reason);
        xml_close(writer, entry);
    }
}
