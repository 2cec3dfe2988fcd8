#include "srrpd/srs/stamp.h"

#include "common/base/date.h"

#include <stdlib.h>

void stamp_set(struct xml_writer *xml, int64_t time)
{
    /* Each with its place in YYYY-MM-DDTHH:MM:SSZ. */
    static const struct {
        const char *name;
        size_t start;
    } parts[] = {{"Year", 0},  {"Month", 5},   {"Day", 8},
                 {"Hour", 11}, {"Minute", 14}, {"Second", 17}};
    const char *text = date_format_time(xml->out->arena, time);
    for (size_t i = 0; i < COUNT(parts); i++)
        xml_set_number(xml, parts[i].name, strtoll(text + parts[i].start, NULL, 10));
    xml_set(xml, "TimeZoneOffset", "+00:00");
}

void stamp_add(struct xml_writer *xml, const char *name, int64_t time)
{
    xml_open(xml, name);
    stamp_set(xml, time);
    xml_close(xml, name);
}

void stamp_add_audit(struct xml_writer *xml, struct stamp_audit audit)
{
    if (!audit.registrar_number && !audit.action_id && !audit.text && !audit.from)
        return;
    xml_open(xml, "AuditDetails");
    if (audit.registrar_number)
        xml_set_number(xml, "RegistrarId", audit.registrar_number);
    xml_set(xml, "ActionId", audit.action_id);
    if (audit.from) {
        xml_open(xml, "AuditTime");
        stamp_add(xml, "From", audit.from);
        if (audit.to)
            stamp_add(xml, "To", audit.to);
        xml_close(xml, "AuditTime");
    }
    xml_add_element(xml, "AuditText", audit.text);
    xml_close(xml, "AuditDetails");
}
