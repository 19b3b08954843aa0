#include "export/report/html.h"

#include <fluxlens/palette.h>
#include <string.h>

static const char style[] =
    "*{box-sizing:border-box}\n"
    "body{margin:0 auto;max-width:62rem;padding:2.5rem 1.5rem;color:#1f2328;background:#fff;"
    "font:15px/1.45 system-ui,sans-serif;print-color-adjust:exact;"
    "-webkit-print-color-adjust:exact}\n"
    "article+article,section+article{margin-top:5rem;break-before:page}\n"
    "h1{margin:.1rem 0 .2rem;font-size:2rem;line-height:1.2;overflow-wrap:anywhere}\n"
    "h2{margin:2.4rem 0 .6rem;font-size:1.2rem;break-after:avoid}\n"
    "p{margin:.4rem 0}a{color:#0a58a8}\n"
    ".kicker{font-size:.8rem;letter-spacing:.08em;text-transform:uppercase}\n"
    ".kicker,.dim,dt,th,footer,small{color:#59636e}\n"
    ".verdict{margin:1.2rem 0;padding:.8rem 1rem;border-left:5px solid var(--fill);"
    "border-radius:4px;background:var(--tint)}\n"
    ".verdict b{color:var(--ink)}\n"
    ".diagnosis{margin:.9rem 0;padding-left:2.2rem;break-inside:avoid;overflow-wrap:anywhere}\n"
    ".diagnosis p{margin:.15rem 0}.diagnosis em{font-style:normal;font-weight:600}\n"
    "h3{margin:0;font-size:1rem}h3 .status{margin-left:.4rem;font-size:.8rem}\n"
    "h3 b{display:inline-block;min-width:1.7rem;margin:0 .5rem 0 -2.2rem;border-radius:1rem;"
    "text-align:center;font-size:.85rem;color:#fff;background:var(--ink)}\n"
    ".links{display:flex;flex-wrap:wrap;gap:0 .9rem;padding-left:3.8rem;font-size:.85rem}\n"
    ".links span,.links i{color:#59636e;font-style:normal}"
    ".links span{width:2.9rem;margin-left:-3.8rem;white-space:nowrap}\n"
    ".when{width:12rem}:target{background:#fff8c5}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:.25rem 1.5rem;margin:1rem 0}\n"
    "dd{margin:0;overflow-wrap:anywhere}\n"
    "table{width:100%;border-collapse:collapse;font-size:.9rem}\n"
    "th{font-size:.8rem;font-weight:600;text-align:left;border-bottom:2px solid #d1d9e0}\n"
    "th,td{padding:.35rem 1rem .35rem 0;vertical-align:baseline}\n"
    "td{border-bottom:1px solid #e6eaef}tr,figure{break-inside:avoid}\n"
    ".number{text-align:right;font-variant-numeric:tabular-nums}\n"
    ".number,.tight,.status{white-space:nowrap}\n"
    ".name{min-width:7rem;font-weight:600;white-space:pre-wrap}.name,.loose{overflow-wrap:break-"
    "word}\n"
    ".status{color:var(--ink);font-weight:600}\n"
    ".status i{display:inline-block;width:1.3em;font-style:normal}\n"
    "code{font:.75rem ui-monospace,monospace;overflow-wrap:anywhere;color:#424a53}\n"
    "small{display:block;font-size:.85rem}\n"
    "figure{margin:.5rem 0}svg{display:block;width:100%;height:auto}\n"
    "footer{margin-top:3rem;padding-top:.8rem;border-top:1px solid #d1d9e0;font-size:.85rem}\n"
    "@page{margin:16mm}\n"
    "@media print{html{font-size:12px}body{max-width:none;padding:0;font-size:1rem}}\n";

/* GLib turns control characters into references, which a browser would not show. */
static gboolean restore_control(const GMatchInfo *match, GString *result, void *data G_GNUC_UNUSED)
{
    g_autofree char *digits = g_match_info_fetch(match, 1);
    g_string_append_unichar(result, (gunichar)g_ascii_strtoull(digits, NULL, 16));
    return FALSE;
}

void flx_html_add(GString *html, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *escaped = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);

    g_autofree char *line = flx_printable(escaped);
    if (strstr(line, "&#x")) {
        g_autoptr(GRegex) reference = g_regex_new("&#x([[:xdigit:]]+);", 0, 0, NULL);
        g_autofree char *restored =
            g_regex_replace_eval(reference, line, -1, 0, 0, restore_control, NULL, NULL);
        g_free(line);
        line = flx_printable(restored);
    }
    g_string_append_printf(html, "%s\n", line);
}

void flx_html_open_table(GString *html, const char *headings)
{
    g_auto(GStrv) names = g_strsplit(headings, "|", -1);
    flx_html_add(html, "<table><thead><tr>");
    for (char **name = names; *name; name++) {
        if (**name == '>')
            flx_html_add(html, "<th class=\"number\">%s</th>", *name + 1);
        else
            flx_html_add(html, "<th>%s</th>", *name);
    }
    flx_html_add(html, "</tr></thead><tbody>");
}

void flx_html_close_table(GString *html)
{
    flx_html_add(html, "</tbody></table>");
}

void flx_html_add_status(GString *html, FlxStatus look, const char *word)
{
    flx_html_add(html, "<td class=\"status %s\"><i aria-hidden=\"true\">%s</i>%s</td>",
                 flx_status_name(look), flx_status_symbol(look), word);
}

static void add_colours(GString *html, const char *name, FlxColor fill)
{
    const double tint_share = 0.12;
    const FlxColor white = {1, 1, 1, 1};
    flx_html_add(html, ".%s{--fill:#%06x;--ink:#%06x;--tint:#%06x}", name, flx_color_rgb(fill),
                 flx_color_rgb(flx_color_legible(fill, FLX_THEME_LIGHT)),
                 flx_color_rgb(flx_color_mix(white, fill, tint_share)));
}

void flx_html_open_page(GString *html, const char *title)
{
    flx_html_add(html, "<!DOCTYPE html>");
    flx_html_add(html, "<html lang=\"en\"><head><meta charset=\"utf-8\"/>");
    flx_html_add(html, "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\"/>");
    flx_html_add(html, "<meta http-equiv=\"Content-Security-Policy\" "
                       "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>");
    flx_html_add(html, "<title>%s · Fluxlens audit report</title><style>", title);
    g_string_append(html, style);
    for (FlxStatus status = FLX_STATUS_GOOD; status < FLX_STATUS_COUNT; status++)
        add_colours(html, flx_status_name(status), flx_status_color(status, FLX_THEME_LIGHT));
    for (FlxSeverity severity = FLX_SEVERITY_NOTE; severity <= FLX_SEVERITY_ERROR; severity++)
        add_colours(html, flx_severity_name(severity),
                    flx_severity_color(severity, FLX_THEME_LIGHT));
    flx_html_add(html, "</style></head><body>");
}

void flx_html_close_page(GString *html, const char *date)
{
    flx_html_add(html, "<footer>Made by Fluxlens %s at %s.</footer>", flx_version(), date);
    flx_html_add(html, "</body></html>");
}
