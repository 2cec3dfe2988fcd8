#include "srrpd/rdap/page/summary.h"

#include "common/base/text.h"
#include "srrpd/rdap/page/cards.h"

#include <ctype.h>

static struct summary summary_of_name(const struct query *query, const char *name, const char *tone,
                                      const char *verdict, const char *sentence)
{
    return (struct summary){.heading = cards_name_for_people(query->arena, name),
                            .name = name,
                            .verdict = verdict,
                            .sentence = sentence,
                            .tone = tone};
}

static struct summary summary_of_domain(const struct query *query)
{
    const char *sentence = "This name is taken.";
    if (query->domain->statuses & (STATUSES_UNPUBLISHED | STATUS_INACTIVE))
        sentence = "This name is taken, but at present it does not work on the Internet.";
    else if (query->domain->expiry_time <= query->now)
        sentence = "This name is still taken, although its expiry date has passed.";
    return summary_of_name(query, query->domain->name, "registered", "Registered", sentence);
}

static struct summary summary_of_unregistered(const struct query *query)
{
    const char *name = query->unregistered;
    if (config_find_zone(query->config, name))
        return summary_of_name(query, name, "problem", "Not a domain",
                               "This is an ending under which names are registered.");
    if (query->availability == AVAILABILITY_FREE)
        return summary_of_name(query, name, "free", "Free",
                               "This name is not registered. To get it, go to a registrar: a "
                               "company that sells domain names.");
    if (query->cause)
        return summary_of_name(query, name, "reserved", "Not available",
                               text_join(query->arena,
                                         "This name is not registered, and the "
                                         "registry's rules do not leave it free: ",
                                         query->cause, "."));
    if (query->availability == AVAILABILITY_RESERVED)
        return summary_of_name(query, name, "reserved", "Reserved",
                               "This name is not registered, but it is not available either.");
    if (query->availability == AVAILABILITY_OUTSIDE_ZONES)
        return summary_of_name(query, name, "problem", "Not in this registry",
                               "Only the registry for its ending can say whether it is free.");
    return summary_of_name(query, name, "problem", "Not a domain",
                           "This name has more parts than a domain of this registry can have.");
}

static struct summary summary_of_problem(const struct query *query)
{
    char *sentence = text_join(query->arena, query->problem.description, ".");
    sentence[0] = (char)toupper((unsigned char)sentence[0]);
    bool is_absent = query->problem.status == HTTP_NOT_FOUND;
    return (struct summary){.heading = is_absent ? "Nothing found" : "That could not be looked up",
                            .sentence = sentence,
                            .tone = "problem"};
}

struct summary summary_of(const struct query *query)
{
    if (query->unregistered)
        return summary_of_unregistered(query);
    if (query->problem.status)
        return summary_of_problem(query);
    if (query->domain)
        return summary_of_domain(query);
    if (query->host)
        return summary_of_name(query, query->host->name, "registered", "Name server",
                               "A name server tells the Internet where to find a domain.");
    if (query->registrar)
        return (struct summary){.heading = query->registrar->details.name};
    return (struct summary){.heading = query->hosts ? query->subject : "Look up a domain name"};
}
