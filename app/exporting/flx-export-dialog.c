#include "flx-export-dialog.h"

#include "flx-chooser.h"
#include "flx-widgets.h"

struct _FlxExportDialog {
    GtkWindow parent_instance;
    FlxExportRequest *request;
    FlxExportRequestedFunc requested;
    void *data;
    GPtrArray *scopes; /* for each row of `scope`, a GPtrArray of FlxFile */
    GPtrArray *forms;  /* FlxForm, for each row of `form` */

    GtkDropDown *scope;
    GtkDropDown *form;
    GtkEditable *folder;
    GtkEditable *name;
    GtkWidget *remark;
    GtkWidget *caution;
    GtkLabel *unsound;
    GtkCheckButton *fix_checksums;
    GtkCheckButton *without_content;
    GtkWidget *export;
};

G_DEFINE_FINAL_TYPE(FlxExportDialog, flx_export_dialog, GTK_TYPE_WINDOW)

static bool suits_all(const FlxExportRequest *request)
{
    for (guint i = 0; i < request->files->len; i++) {
        g_autoptr(GPtrArray) forms = flx_file_forms(request->disk, request->files->pdata[i]);
        if (!g_ptr_array_find(forms, request->form, NULL))
            return false;
    }
    return true;
}

static void on_typed(FlxExportDialog *self)
{
    const char *name = gtk_editable_get_text(self->name);
    const bool named = *name || !gtk_widget_get_visible(GTK_WIDGET(self->name));
    const bool has_slash = strchr(name, G_DIR_SEPARATOR) != NULL;
    g_autofree char *obstacle = flx_export_request_obstacle(self->request, self->request->form);
    gtk_widget_set_sensitive(self->export, named && !has_slash && !obstacle &&
                                               *gtk_editable_get_text(self->folder));
    const char *remark = obstacle;
    if (has_slash)
        remark = "A name cannot hold a slash.";
    else if (!suits_all(self->request))
        remark = "Files that this form does not suit are written raw.";
    flx_label_set_or_hide(self->remark, remark);
}

static void on_form_changed(FlxExportDialog *self)
{
    const guint row = gtk_drop_down_get_selected(self->form);
    if (!self->forms || row >= self->forms->len)
        return;
    self->request->form = self->forms->pdata[row];
    g_autofree char *name = flx_export_request_default_name(self->request);
    gtk_widget_set_visible(GTK_WIDGET(self->name), name != NULL);
    gtk_editable_set_text(self->name, name ? name : "");
    on_typed(self);
}

static guint first_possible(const FlxExportRequest *request, const GPtrArray *forms)
{
    for (guint i = 0; i < forms->len; i++) {
        g_autofree char *obstacle = flx_export_request_obstacle(request, forms->pdata[i]);
        if (!obstacle)
            return i;
    }
    return 0;
}

static void set_up_form_row(FlxExportDialog *self G_GNUC_UNUSED, GtkListItem *item)
{
    GtkWidget *reason = flx_paragraph_new(NULL, "detail");
    g_object_set(reason, "width-chars", 48, "max-width-chars", 48, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(box), flx_label_new(NULL, NULL));
    gtk_box_append(GTK_BOX(box), reason);
    gtk_list_item_set_child(item, box);
}

static void bind_form_row(FlxExportDialog *self, GtkListItem *item)
{
    g_autoptr(GPtrArray) forms = flx_export_request_forms(self->request);
    const FlxForm *form = forms->pdata[gtk_list_item_get_position(item)];
    g_autofree char *obstacle = flx_export_request_obstacle(self->request, form);
    GtkWidget *box = gtk_list_item_get_child(item);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), form->label);
    flx_label_set_or_hide(gtk_widget_get_last_child(box), obstacle);
    gtk_widget_set_sensitive(gtk_widget_get_first_child(box), !obstacle);
    gtk_list_item_set_selectable(item, !obstacle);
    gtk_list_item_set_activatable(item, !obstacle);
}

/* The list of forms shows one that cannot be made as disabled, with the reason. */
static void explain_forms(FlxExportDialog *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_form_row), self);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_form_row), self);
    gtk_drop_down_set_list_factory(self->form, factory);
    g_object_unref(factory);
}

static void show_request(FlxExportDialog *self)
{
    g_clear_pointer(&self->forms, g_ptr_array_unref);
    GPtrArray *forms = flx_export_request_forms(self->request);
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    guint row = 0;
    for (guint i = 0; i < forms->len; i++)
        gtk_string_list_append(labels, ((const FlxForm *)forms->pdata[i])->label);
    if (!g_ptr_array_find(forms, self->request->form, &row))
        row = first_possible(self->request, forms);
    g_object_set(self->form, "model", labels, "selected", row, NULL);
    self->forms = forms;
    on_form_changed(self);

    g_autofree char *unsound = flx_export_request_unsound(self->request);
    gtk_label_set_text(self->unsound, unsound);
    gtk_widget_set_visible(GTK_WIDGET(self->without_content),
                           self->request->kind == FLX_REQUEST_REPORT);
    gtk_widget_set_visible(self->caution, unsound != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->fix_checksums),
                           self->request->kind == FLX_REQUEST_IMAGE);
}

static void on_scope_changed(FlxExportDialog *self)
{
    g_ptr_array_unref(self->request->files);
    self->request->files =
        g_ptr_array_ref(self->scopes->pdata[gtk_drop_down_get_selected(self->scope)]);
    show_request(self);
}

static void show_folder(FlxExportDialog *self)
{
    g_autofree char *shown = g_filename_display_name(self->request->folder);
    gtk_editable_set_text(self->folder, shown);
}

static void folder_chosen(const char *const *paths, void *data)
{
    FlxExportDialog *self = data;
    if (!paths)
        return;
    g_free(self->request->folder);
    self->request->folder = g_strdup(paths[0]);
    show_folder(self);
}

/* What is not a whole path starts at home, with or without "~/". */
static char *typed_folder(const FlxExportDialog *self)
{
    const char *text = gtk_editable_get_text(self->folder);
    /* The entry cannot hold a name that is not UTF-8. */
    g_autofree char *chosen = g_filename_display_name(self->request->folder);
    if (g_str_equal(text, chosen))
        return g_strdup(self->request->folder);
    const bool from_home = g_str_equal(text, "~") || g_str_has_prefix(text, "~/");
    g_autofree char *relative = g_strconcat(from_home ? "." : "", text + from_home, NULL);
    return g_canonicalize_filename(relative, g_get_home_dir());
}

static void on_browse(FlxExportDialog *self)
{
    g_autofree char *start = typed_folder(self);
    flx_choose(GTK_WINDOW(self), FLX_CHOOSE_FOLDER, "Export To", start, folder_chosen, self);
}

static void on_export(FlxExportDialog *self)
{
    char *folder = typed_folder(self);
    g_free(self->request->folder);
    self->request->folder = folder;
    if (gtk_widget_get_visible(GTK_WIDGET(self->name)))
        self->request->name = g_strdup(gtk_editable_get_text(self->name));
    if (gtk_check_button_get_active(self->fix_checksums))
        self->request->flags = FLX_CONVERT_FIX_CHECKSUMS;
    if (gtk_check_button_get_active(self->without_content))
        self->request->report_flags = FLX_REPORT_WITHOUT_CONTENT;
    gtk_widget_set_sensitive(self->export, FALSE);
    self->requested(g_steal_pointer(&self->request), self->data);
    gtk_window_destroy(GTK_WINDOW(self));
}

/* Takes `files`. */
static void add_scope(FlxExportDialog *self, GtkStringList *labels, GPtrArray *files,
                      const char *label)
{
    g_autofree char *shown = flx_printable(label);
    g_ptr_array_add(self->scopes, files);
    gtk_string_list_append(labels, shown);
}

static void offer_scopes(FlxExportDialog *self)
{
    const FlxDisk *disk = self->request->disk;
    GPtrArray *picked = self->request->files;
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    if (picked->len) {
        g_autofree char *several = g_strdup_printf("The %u selected files", picked->len);
        add_scope(self, labels, g_ptr_array_ref(picked),
                  picked->len == 1 ? ((const FlxFile *)picked->pdata[0])->name : several);
    }
    if (disk->files->len) {
        g_autofree char *all = g_strdup_printf("All files (%u)", disk->files->len);
        add_scope(self, labels, g_ptr_array_ref(disk->files), all);
    }
    if (disk->remnants->len) {
        GPtrArray *both = g_ptr_array_new();
        g_ptr_array_extend(both, disk->files, NULL, NULL);
        g_ptr_array_extend(both, disk->remnants, NULL, NULL);
        g_autofree char *all = g_strdup_printf("All files and remnants (%u)", both->len);
        add_scope(self, labels, both, all);
    }
    gtk_drop_down_set_model(self->scope, G_LIST_MODEL(labels));
    gtk_widget_set_visible(GTK_WIDGET(self->scope), TRUE);
    g_signal_connect_swapped(self->scope, "notify::selected", G_CALLBACK(on_scope_changed), self);
    on_scope_changed(self);
}

static void flx_export_dialog_finalize(GObject *object)
{
    FlxExportDialog *self = FLX_EXPORT_DIALOG(object);
    g_ptr_array_unref(self->scopes);
    g_ptr_array_unref(self->forms);
    flx_export_request_free(self->request);
    G_OBJECT_CLASS(flx_export_dialog_parent_class)->finalize(object);
}

static void flx_export_dialog_class_init(FlxExportDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_export_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class,
                                                "/org/fluxlens/Fluxlens/export-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, scope);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, folder);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, name);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, remark);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, caution);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, unsound);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, fix_checksums);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, without_content);
    gtk_widget_class_bind_template_child(widget_class, FlxExportDialog, export);
    gtk_widget_class_bind_template_callback(widget_class, on_form_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_browse);
    gtk_widget_class_bind_template_callback(widget_class, on_export);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
}

static void flx_export_dialog_init(FlxExportDialog *self)
{
    self->scopes = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gtk_widget_init_template(GTK_WIDGET(self));
}

void flx_export_dialog_show(GtkWindow *parent, FlxExportRequest *request,
                            FlxExportRequestedFunc requested, void *data)
{
    static const char *const titles[] = {
        [FLX_REQUEST_FILES] = "Export Files",
        [FLX_REQUEST_IMAGE] = "Export a Disk Image",
        [FLX_REQUEST_REPORT] = "Export the Audit Report",
        [FLX_REQUEST_PICTURE] = "Export a Picture",
    };
    FlxExportDialog *self = g_object_new(FLX_TYPE_EXPORT_DIALOG, "transient-for", parent, "title",
                                         titles[request->kind], NULL);
    self->request = request;
    self->requested = requested;
    self->data = data;
    if (request->kind == FLX_REQUEST_IMAGE)
        explain_forms(self);
    if (request->kind == FLX_REQUEST_FILES)
        offer_scopes(self);
    else
        show_request(self);
    show_folder(self);
    gtk_window_set_focus(GTK_WINDOW(self), self->export);
    gtk_window_present(GTK_WINDOW(self));
}
