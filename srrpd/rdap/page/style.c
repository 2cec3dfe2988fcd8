#include "srrpd/rdap/page/style.h"

#include <sodium.h>

/* In both schemes, each colour of text has a contrast of at least 4.5 to 1 with its ground. */
const char style_sheet[] =
    ":root{color-scheme:light dark;--ground:#f4f6f9;--card:#fff;--text:#18202b;--quiet:#535e6e;"
    "--line:#d8dee7;--edge:#7a8596;--link:#0b57c2;--on-link:#fff;--registered:#dfeafd;"
    "--free:#d6f3df;--reserved:#fdebc4;--problem:#fbe0de}\n"
    "@media(prefers-color-scheme:dark){:root{--ground:#10141a;--card:#1a2029;--text:#e7ebf1;"
    "--quiet:#a3aebe;--line:#303947;--link:#8db9ff;--on-link:#10141a;--registered:#1c3356;"
    "--free:#173f27;--reserved:#4a3710;--problem:#522320}}\n"
    "*{box-sizing:border-box}\n"
    "body{max-width:56rem;margin:0 auto;padding:1rem 1rem 2rem;background:var(--ground);"
    "color:var(--text);font:1rem/1.5 system-ui,sans-serif;overflow-wrap:anywhere}\n"
    "a{color:var(--link)}\n"
    ":focus-visible{outline:3px solid var(--link);outline-offset:2px}\n"
    "header>a{display:inline-block;padding:.5rem 0;color:inherit;font-weight:700;"
    "text-decoration:none}\n"
    "label{display:block;margin:.5rem 0 .25rem;color:var(--quiet);font-size:.9rem}\n"
    "main form{margin:1.5rem 0}\n"
    "form div{display:flex;gap:.5rem}\n"
    "input,button{min-height:2.9rem;padding:0 1rem;border-radius:.5rem;font:inherit}\n"
    "input{flex:1;min-width:0;border:1px solid var(--edge);background:var(--card);color:inherit}\n"
    "button{border:1px solid var(--link);background:var(--link);color:var(--on-link);"
    "font-weight:600;white-space:nowrap;cursor:pointer}\n"
    "h1{margin:1.75rem 0 .25rem;font-size:clamp(1.5rem,6vw,2.4rem);line-height:1.2}\n"
    "h2{margin:0 0 .5rem;font-size:1.1rem}\n"
    "p{margin:.5rem 0}\n"
    "code{font:.875rem ui-monospace,monospace}\n"
    ".quiet,dt,footer{color:var(--quiet)}\n"
    ".verdict{margin:1rem 0;padding:.75rem "
    "1.25rem;border-radius:.5rem;background:var(--registered)}\n"
    ".verdict strong{display:block;font-size:1.25rem}\n"
    ".free{background:var(--free)}\n"
    ".reserved{background:var(--reserved)}\n"
    ".problem{background:var(--problem)}\n"
    ".cards{margin-top:1rem;columns:24rem;gap:1rem}\n"
    "section{break-inside:avoid;margin-bottom:1rem;padding:1rem 1.25rem;"
    "border:1px solid var(--line);border-radius:.5rem;background:var(--card)}\n"
    "section>:last-child{margin-bottom:0}\n"
    "section .quiet{font-size:.9rem}\n"
    "dl,dd{margin:0}\n"
    "dd+dt{margin-top:.5rem}\n"
    "@media(min-width:30rem){dl{display:grid;grid-template-columns:7rem 1fr;gap:.35rem .75rem}"
    "dd+dt{margin:0}}\n"
    "ul{margin:0;padding:0;list-style:none}\n"
    "li+li{margin-top:.75rem}\n"
    "li>code{display:block;color:var(--quiet)}\n"
    "footer{margin-top:2rem;padding-top:.5rem;border-top:1px solid var(--line);font-size:.9rem}\n"
    "footer h2,summary{margin:1rem 0 0;font-size:inherit;font-weight:700}\n"
    "summary{cursor:pointer}\n";

const char *style_hash(struct arena *arena)
{
    unsigned char digest[crypto_hash_sha256_BYTES];
    size_t size = sodium_base64_ENCODED_LEN(sizeof digest, sodium_base64_VARIANT_ORIGINAL);
    crypto_hash_sha256(digest, (const unsigned char *)style_sheet, sizeof style_sheet - 1);
    return sodium_bin2base64(arena_allocate(arena, size), size, digest, sizeof digest,
                             sodium_base64_VARIANT_ORIGINAL);
}
