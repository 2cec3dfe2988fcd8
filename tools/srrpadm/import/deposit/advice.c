#include "tools/srrpadm/import/deposit/advice.h"

#include "common/base/escape.h"

#include <stdio.h>

static void advise_on_registrars(const struct list *ids)
{
    puts("\nA deposit has no registrars' secrets, so these cannot log in yet:");
    for (size_t i = 0; i < ids->count; i++)
        printf("  srrpadm registrar reset-auth %s\n", ids->items[i]);
    puts("It has no balances or credit limits. Enter each registrar's:\n"
         "  srrpadm registrar credit ID AMOUNT --reason 'opening balance'\n"
         "  srrpadm registrar set ID --credit-limit AMOUNT");
}

static void advise_on_zones(struct arena *arena, const struct deposit_advice *advice)
{
    puts("A deposit has no transfer secrets. A sponsor must set one before a domain or a contact "
         "can be transferred with it.\n"
         "It has no prices. Set each zone's in the configuration, and those of single names:\n"
         "  srrpadm price import FILE");
    if (advice->idn_tables.count)
        printf("It only names its IDN tables: %s. Get their files, and list them in the zone's "
               "setting idn-tables.\n",
               escape_controls(arena, list_join(arena, &advice->idn_tables, ", ")));
    else
        puts(
            "It has no IDN tables. If a zone had any, list their files in its setting idn-tables.");
    puts("Before the life cycle runs, see what it would renew and delete. Then write the zone:\n"
         "  srrpadm maintain --dry-run");
    for (size_t i = 0; i < advice->zones.count; i++)
        printf("  srrpadm zone %s -o FILE\n", advice->zones.items[i]);
}

void deposit_print_advice(struct arena *arena, const struct deposit_advice *advice)
{
    if (advice->without_secret.count)
        advise_on_registrars(&advice->without_secret);
    else if (advice->zones.count)
        puts("\nA deposit has no registrars' secrets, balances or credit limits. Those here are "
             "unchanged.");
    if (advice->zones.count)
        advise_on_zones(arena, advice);
}
