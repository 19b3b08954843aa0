#include "flx-dialog.h"
#include "flx-widgets.h"

G_DECLARE_FINAL_TYPE(FlxCustodyDialog, flx_custody_dialog, FLX, CUSTODY_DIALOG, FlxDialog)

struct _FlxCustodyDialog {
    FlxDialog parent_instance;
    GtkWidget *accession;
    GtkWidget *operator_name;
};

G_DEFINE_FINAL_TYPE(FlxCustodyDialog, flx_custody_dialog, FLX_TYPE_DIALOG)

/* NULL for an empty entry. */
static char *text_in(GtkWidget *entry)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
    return *text ? g_steal_pointer(&text) : NULL;
}

static void flx_custody_dialog_apply(FlxDialog *dialog)
{
    FlxDocument *document = flx_dialog_get_document(dialog);
    const FlxAudit *audit = flx_document_get_audit(document);
    g_autofree char *accession = text_in(FLX_CUSTODY_DIALOG(dialog)->accession);
    g_autofree char *operator_name = text_in(FLX_CUSTODY_DIALOG(dialog)->operator_name);
    if (g_strcmp0(accession, flx_audit_accession(audit)) != 0 ||
        g_strcmp0(operator_name, flx_audit_operator(audit)) != 0)
        flx_document_set_custody(document, accession, operator_name);
    gtk_window_destroy(GTK_WINDOW(dialog));
}

static void flx_custody_dialog_class_init(FlxCustodyDialogClass *klass)
{
    FLX_DIALOG_CLASS(klass)->apply = flx_custody_dialog_apply;
}

static void flx_custody_dialog_init(FlxCustodyDialog *self)
{
    gtk_window_set_default_size(GTK_WINDOW(self), 480, -1);
}

static GtkWidget *add_entry(FlxCustodyDialog *self, const char *caption, const char *name,
                            const char *text)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "name", name, "text", text ? text : "",
                                    "activates-default", TRUE, NULL);
    flx_dialog_add_field(FLX_DIALOG(self), flx_label_new(caption, NULL), entry);
    return entry;
}

void flx_custody_dialog_show(GtkWindow *parent, FlxDocument *document)
{
    const FlxAudit *audit = flx_document_get_audit(document);
    g_return_if_fail(audit != NULL);

    FlxCustodyDialog *self =
        flx_dialog_new(flx_custody_dialog_get_type(), parent, document, "Accession and Operator");
    self->accession = add_entry(self, "Accession _number", "accession", flx_audit_accession(audit));
    self->operator_name = add_entry(self, "_Operator", "operator", flx_audit_operator(audit));
    flx_dialog_set_status(
        FLX_DIALOG(self),
        "Both are kept in the audit and printed in reports. Each later edit records the operator.",
        FLX_TONE_PLAIN, true);
    gtk_widget_grab_focus(self->accession);
    gtk_window_present(GTK_WINDOW(self));
}
