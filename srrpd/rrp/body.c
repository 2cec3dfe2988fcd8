#include "srrpd/rrp/body.h"

#include "common/base/date.h"
#include "common/base/escape.h"

static void add_line(struct buffer *out, const char *name, const char *value)
{
    buffer_join(out, name, ":");
    escape_ascii(out, value);
    buffer_add(out, "\r\n");
}

static void add_lines(struct buffer *out, const char *name, struct list values)
{
    for (size_t i = 0; i < values.count; i++)
        add_line(out, name, values.items[i]);
}

static void add_time(struct buffer *out, const char *name, int64_t time)
{
    add_line(out, name, date_format_spaced(out->arena, time, ".0"));
}

static void add_statuses(struct buffer *out, const struct domain_view *domain)
{
    add_lines(out, "status", status_rename(out->arena, domain->statuses, rrp_statuses));
}

static void add_sponsor(struct buffer *out, const char *registrar, const struct view_dates *dates)
{
    add_line(out, "registrar", registrar);
    if (dates->transferred)
        add_time(out, "registrar transfer date", dates->transferred);
}

/* What has never been changed was last updated when it was made. */
static void add_authors(struct buffer *out, const struct view_dates *dates)
{
    add_time(out, "created date", dates->created);
    add_line(out, "created by", dates->created_by);
    add_time(out, "updated date", dates->updated_by ? dates->updated : dates->created);
    add_line(out, "updated by", dates->updated_by ? dates->updated_by : dates->created_by);
}

void rrp_body_expiry(struct buffer *out, const struct rrp_request *request)
{
    add_time(out, "registration expiration date", request->outcome.domain->expires);
}

void rrp_body_new_domain(struct buffer *out, const struct rrp_request *request)
{
    rrp_body_expiry(out, request);
    add_statuses(out, request->outcome.domain);
}

void rrp_body_domain(struct buffer *out, const struct rrp_request *request)
{
    const struct domain_view *domain = request->outcome.domain;
    add_lines(out, "nameserver", domain->name_servers);
    rrp_body_expiry(out, request);
    add_sponsor(out, domain->registrar, &domain->dates);
    add_statuses(out, domain);
    add_authors(out, &domain->dates);
}

void rrp_body_addresses(struct buffer *out, const struct rrp_request *request)
{
    if (request->outcome.host)
        add_lines(out, "ipAddress", request->outcome.host->addresses);
}

void rrp_body_host(struct buffer *out, const struct rrp_request *request)
{
    const struct host_view *host = request->outcome.host;
    add_lines(out, "ipaddress", host->addresses);
    add_sponsor(out, host->registrar, &host->dates);
    add_authors(out, &host->dates);
}

void rrp_body_protocol(struct buffer *out, const struct rrp_request *request)
{
    (void)request;
    add_line(out, "Protocol", "RRP " RRP_VERSION);
}
