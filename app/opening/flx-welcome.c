#include "flx-welcome.h"

#include "flx-state.h"
#include "flx-widgets.h"

#include <fluxlens/open.h>

struct _FlxWelcome {
    GtkBox parent_instance;
    GtkListBox *demos;
    GtkListBox *recent;
    GtkWidget *recent_group;
};

G_DEFINE_FINAL_TYPE(FlxWelcome, flx_welcome, GTK_TYPE_BOX)

static GtkWidget *add_row(GtkListBox *list, const char *icon, const char *title, const char *detail)
{
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "column-spacing", 12, "valign", GTK_ALIGN_CENTER, NULL);
    gtk_grid_attach(grid, gtk_image_new_from_icon_name(icon), 0, 0, 1, 2);
    gtk_grid_attach(grid, flx_line_new(title, NULL), 1, 0, 1, detail ? 1 : 2);
    if (detail) {
        GtkWidget *line = flx_line_new(detail, "detail");
        gtk_label_set_max_width_chars(GTK_LABEL(line), 36);
        gtk_grid_attach(grid, line, 1, 1, 1, 1);
    }
    gtk_grid_attach(grid, gtk_image_new_from_icon_name("go-next-symbolic"), 2, 0, 1, 2);
    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", grid, NULL);
    gtk_list_box_append(list, row);
    return row;
}

static void flx_welcome_class_init(FlxWelcomeClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    gtk_widget_class_set_template_from_resource(widget_class, "/org/fluxlens/Fluxlens/welcome.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxWelcome, demos);
    gtk_widget_class_bind_template_child(widget_class, FlxWelcome, recent);
    gtk_widget_class_bind_template_child(widget_class, FlxWelcome, recent_group);
}

static void flx_welcome_init(FlxWelcome *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GPtrArray) demos = flx_demos();
    for (guint i = 0; i < demos->len; i++) {
        const FlxChoice *demo = demos->pdata[i];
        GtkActionable *row =
            GTK_ACTIONABLE(add_row(self->demos, "media-floppy-symbolic", demo->label, NULL));
        gtk_actionable_set_action_target(row, "s", demo->id);
        gtk_actionable_set_action_name(row, "win.open-demo");
    }
}

void flx_welcome_set_recent(FlxWelcome *self, const GPtrArray *recent)
{
    for (GtkListBoxRow *row = NULL; (row = gtk_list_box_get_row_at_index(self->recent, 0));)
        gtk_list_box_remove(self->recent, GTK_WIDGET(row));
    for (guint i = 0; i < recent->len; i++) {
        const FlxRecent *entry = recent->pdata[i];
        g_autofree char *path = g_filename_display_name(entry->paths[0]);
        GtkWidget *row =
            add_row(self->recent, "document-open-recent-symbolic", entry->name, entry->summary);
        gtk_widget_set_tooltip_text(row, path);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "u", i);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-recent");
    }
    gtk_widget_set_visible(self->recent_group, recent->len > 0);
}
