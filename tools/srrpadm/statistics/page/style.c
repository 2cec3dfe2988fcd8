#include "tools/srrpadm/statistics/page/style.h"

#include <stddef.h>

/* In both schemes text has a contrast of at least 4.5 to 1 with its ground, and a bar 3 to 1. */
static const char colours[] =
    ":root{color-scheme:light dark;--ground:#f3f5f8;--card:#fff;--text:#17202c;--quiet:#525e6f;"
    "--line:#dde2ea;--edge:#7a8596;--blue:#1b57b8;--green:#1a9c86;--orange:#cf5f12}\n"
    "@media screen and (prefers-color-scheme:dark){:root{--ground:#0f1319;--card:#19202a;"
    "--text:#e8ecf2;--quiet:#a3aebe;--line:#2e3745;--blue:#6ea4ff;--green:#56dcbf;"
    "--orange:#f0924c}}\n"
    ".blue{color:var(--blue)}.green{color:var(--green)}.orange{color:var(--orange)}\n";

static const char layout[] =
    "*{box-sizing:border-box}\n"
    "body{max-width:68rem;margin:0 auto;padding:clamp(1rem,4vw,2.5rem);background:var(--ground);"
    "color:var(--text);font:1rem/1.45 system-ui,sans-serif;font-variant-numeric:tabular-nums}\n"
    "header{margin-bottom:1.5rem;padding-left:1rem;border-left:.3rem solid var(--blue)}\n"
    "header,h1,footer{overflow-wrap:anywhere}\n"
    "h1{margin:0;font-size:clamp(1.5rem,5vw,2.25rem);line-height:1.2;letter-spacing:-.02em}\n"
    "h2{margin:2.25rem 0 .75rem;font-size:1.25rem}\n"
    "p{margin:.35rem 0}\n"
    "header p,footer,.note,.legend,dt,dd+dd,small{color:var(--quiet)}\n"
    "h2+p{margin:-.4rem 0 .75rem}\n"
    "footer{margin-top:2.25rem;font-size:.85rem}\n"
    ".note{margin:.6rem 0;font-size:.9rem}\n"
    ".cards,.charts{display:grid;gap:.9rem}\n"
    ".cards{grid-template-columns:repeat(3,minmax(0,1fr));margin:0}\n"
    ".charts{grid-template-columns:repeat(2,minmax(0,1fr));margin:.9rem 0}\n"
    ".cards div,figure,.table{border:1px solid var(--line);border-radius:.6rem;"
    "background:var(--card)}\n"
    ".cards div,figure{margin:0;padding:.9rem 1.1rem}\n"
    "dd{margin:0;overflow-wrap:anywhere}\n"
    "dt+dd{font-size:clamp(1.1rem,4.2vw,1.9rem);font-weight:700;line-height:1.25}\n"
    "dt,dd+dd{font-size:.875rem}\n"
    ":focus-visible{outline:3px solid var(--blue);outline-offset:2px}\n"
    "@media screen and (max-width:46rem){.cards{grid-template-columns:repeat(2,minmax(0,1fr))}"
    ".charts{grid-template-columns:minmax(0,1fr)}.cards div,figure{padding:.7rem .8rem}}\n";

static const char charts[] =
    "figcaption{font-weight:600}\n"
    ".shares{margin-bottom:.9rem}\n"
    ".charts figure{display:flex;flex-direction:column}\n"
    ".plot{margin-top:auto;padding:1rem 0 0 2.6rem}\n"
    "svg{display:block;overflow:visible}\n"
    "line{stroke:var(--line);shape-rendering:crispEdges}\n"
    ".zero{stroke:var(--edge)}\n"
    "text{fill:var(--quiet);font-size:12px;text-anchor:middle}\n"
    ".value{text-anchor:end}\n"
    "rect,circle,polygon{fill:currentColor}\n"
    "polygon{opacity:.14}\n"
    "polyline{fill:none;stroke:currentColor;stroke-width:2.5;stroke-linejoin:round;"
    "vector-effect:non-scaling-stroke}\n"
    ".track{fill:var(--line)}\n"
    ".legend{display:flex;flex-wrap:wrap;gap:0 1rem;margin:.1rem 0 0;font-size:.8rem}\n"
    ".legend i{display:inline-block;width:.7em;height:.7em;margin-right:.4em;"
    "background:currentColor;print-color-adjust:exact;-webkit-print-color-adjust:exact}\n"
    "ol{margin:0;padding:0;list-style:none;font-size:.9rem}\n"
    "li p{display:flex;justify-content:space-between;gap:1rem;margin:.5rem 0 .15rem}\n"
    "li bdi{overflow:hidden;text-overflow:ellipsis;white-space:nowrap}\n"
    "li span{white-space:nowrap}\n";

static const char tables[] =
    ".table{overflow-x:auto}\n"
    "table{width:100%;border-collapse:collapse;font-size:.9rem}\n"
    "th,td{padding:.45rem .75rem;text-align:right}\n"
    "td{white-space:nowrap}\n"
    "tbody tr,tfoot tr{border-top:1px solid var(--line)}\n"
    "thead th{color:var(--quiet);font-size:.8rem;font-weight:600;vertical-align:bottom}\n"
    "tbody th{font-weight:500}\n"
    "tfoot tr{border-top-color:var(--edge);font-weight:700}\n"
    "tr>:first-child{position:sticky;left:0;background:var(--card)}\n"
    "tr>:first-child,.words th,.words td{min-width:7.5rem;text-align:left;white-space:normal;"
    "overflow-wrap:anywhere}\n"
    "th bdi,td bdi{display:block;max-width:22rem;overflow:hidden}\n"
    "small{font-size:.8rem;font-weight:400}\n"
    "@media screen and (max-width:46rem){.table:not(.words)::before{display:block;position:sticky;"
    "left:0;content:'Scroll for more columns \\2192'/'';padding:.4rem .75rem 0;color:var(--quiet);"
    "font-size:.75rem;text-align:right}}\n";

static const char print[] =
    "@page{margin:15mm}\n"
    "@media print{:root{color-scheme:light;font-size:11px;--ground:#fff}body{max-width:none;"
    "padding:0}.table{overflow:visible;border:0}tr>:first-child{position:static}"
    "th,td{padding:.3rem .4rem}text{font-size:9px}tfoot{display:table-row-group}"
    "figure,tr,.cards div,footer{break-inside:avoid}h2,h2+p{break-after:avoid}}\n";

const char *const page_style[] = {colours, layout, charts, tables, print, NULL};
