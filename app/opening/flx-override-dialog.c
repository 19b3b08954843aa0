#include "flx-override-dialog.h"

#include "flx-widgets.h"
#include "flx-words.h"

#include <fluxlens/explain.h>
#include <fluxlens/open.h>
#include <math.h>

/* A drop-down whose first row means "find out". */
typedef struct {
    GtkDropDown *widget;
    GPtrArray *choices; /* FlxChoice */
} Picker;

struct _FlxOverrideDialog {
    GtkWindow parent_instance;
    FlxDocument *document;
    Picker pickers[3];
    GtkLabel *found;
    GtkDropDown *format;
    GtkDropDown *encoding;
    GtkDropDown *charset;
    GtkEditable *rate;
    GtkEditable *size;
    GtkDropDown *step; /* each row's number is its step */
    GtkWidget *problem;
    GtkWidget *apply;
};

enum { FORMAT, ENCODING, CHARSET };

G_DEFINE_FINAL_TYPE(FlxOverrideDialog, flx_override_dialog, GTK_TYPE_WINDOW)

/* Takes `choices`. */
static Picker picker_new(GtkDropDown *widget, GPtrArray *choices, const char *current)
{
    g_autoptr(GtkStringList) labels = gtk_string_list_new((const char *[]){"Detect", NULL});
    gtk_drop_down_set_model(widget, G_LIST_MODEL(labels));
    for (guint i = 0; i < choices->len; i++) {
        const FlxChoice *choice = choices->pdata[i];
        gtk_string_list_append(labels, choice->label);
        if (g_strcmp0(choice->id, current) == 0)
            gtk_drop_down_set_selected(widget, i + 1);
    }
    gtk_widget_set_sensitive(GTK_WIDGET(widget), choices->len > 0);
    return (Picker){widget, choices};
}

static const char *picked_id(Picker picker)
{
    const guint row = gtk_drop_down_get_selected(picker.widget);
    return row ? g_intern_string(((const FlxChoice *)picker.choices->pdata[row - 1])->id) : NULL;
}

/* 0 for an empty entry, and NAN for one that holds no number in the range. */
static double read_number(GtkEditable *entry, double lowest, double highest)
{
    g_autofree char *text =
        g_strstrip(g_strdelimit(g_strdup(gtk_editable_get_text(entry)), ",", '.'));
    char *end = NULL;
    const double value = g_ascii_strtod(text, &end);
    return !*text || (!*end && value >= lowest && value <= highest) ? value : NAN;
}

static void on_typed(FlxOverrideDialog *self)
{
    const double size = read_number(self->size, 1, FLX_LARGEST_RECORD);
    g_autofree char *problem = NULL;
    if (isnan(read_number(self->rate, FLX_LOWEST_RATE, FLX_HIGHEST_RATE)))
        problem = g_strdup_printf("The rate must be from %d to %d kbit/s.", FLX_LOWEST_RATE,
                                  FLX_HIGHEST_RATE);
    else if (size != floor(size))
        problem = g_strdup_printf("The size must be a whole number, 1 to %d.", FLX_LARGEST_RECORD);
    flx_label_set_or_hide(self->problem, problem);
    gtk_widget_set_sensitive(self->apply, problem == NULL);
}

static void on_apply(FlxOverrideDialog *self)
{
    const double rate = read_number(self->rate, FLX_LOWEST_RATE, FLX_HIGHEST_RATE);
    FlxOverrides overrides = {
        .format = picked_id(self->pickers[FORMAT]),
        .encoding = picked_id(self->pickers[ENCODING]),
        .charset = picked_id(self->pickers[CHARSET]),
        .cell_ns = rate > 0 ? flx_rate_and_cell(rate) : 0,
        .record_size = (uint32_t)read_number(self->size, 1, FLX_LARGEST_RECORD),
        .step = gtk_drop_down_get_selected(self->step),
    };
    /* The character sets on offer were those of the format in use. */
    if (overrides.format &&
        !g_str_equal(overrides.format, flx_document_get_disk(self->document)->medium->id))
        overrides.charset = NULL;
    flx_document_set_overrides(self->document, &overrides);
    gtk_window_destroy(GTK_WINDOW(self));
}

static void flx_override_dialog_finalize(GObject *object)
{
    FlxOverrideDialog *self = FLX_OVERRIDE_DIALOG(object);
    for (size_t i = 0; i < G_N_ELEMENTS(self->pickers); i++)
        g_ptr_array_unref(self->pickers[i].choices);
    G_OBJECT_CLASS(flx_override_dialog_parent_class)->finalize(object);
}

static void flx_override_dialog_class_init(FlxOverrideDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_override_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/fluxlens/Fluxlens/override-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, found);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, format);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, encoding);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, charset);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, rate);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, size);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, step);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, problem);
    gtk_widget_class_bind_template_child(widget_class, FlxOverrideDialog, apply);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_apply);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void flx_override_dialog_init(FlxOverrideDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

static GPtrArray *list_encodings(void)
{
    static const FlxChoice encodings[] = {{"mfm", "MFM"}, {"fm", "FM"}};
    GPtrArray *choices = g_ptr_array_new();
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++)
        g_ptr_array_add(choices, (void *)&encodings[i]);
    return choices;
}

static void show_number(GtkEditable *entry, double value)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    gtk_editable_set_text(entry, value > 0 ? g_ascii_formatd(text, sizeof text, "%g", value) : "");
}

void flx_override_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    FlxOverrideDialog *self = g_object_new(FLX_TYPE_OVERRIDE_DIALOG, "transient-for", parent, NULL);
    const FlxDisk *disk = flx_document_get_disk(document);
    const FlxOverrides *now = flx_document_get_overrides(document);
    self->document = document;
    self->pickers[FORMAT] = picker_new(self->format, flx_formats(), now->format);
    self->pickers[ENCODING] = picker_new(self->encoding, list_encodings(), now->encoding);
    self->pickers[CHARSET] = picker_new(self->charset, flx_disk_charsets(disk), now->charset);
    show_number(self->rate, now->cell_ns > 0 ? flx_rate_and_cell(now->cell_ns) : 0);
    show_number(self->size, now->record_size);
    gtk_drop_down_set_selected(self->step, now->step);

    GtkWidget *const for_flux[] = {GTK_WIDGET(self->encoding), GTK_WIDGET(self->rate),
                                   GTK_WIDGET(self->size), GTK_WIDGET(self->step)};
    for (size_t i = 0; i < G_N_ELEMENTS(for_flux); i++)
        gtk_widget_set_sensitive(for_flux[i], flx_disk_has_flux(disk));
    g_autofree char *found = g_strjoin(" · ", disk->medium->name, disk->variant, NULL);
    g_object_set(self->found, "label", found, "tooltip-text", found, NULL);
    gtk_window_present(GTK_WINDOW(self));
}
