#include "flx-span-list.h"

#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

#include <fluxlens/program.h>

struct _FlxSpanList {
    GtkBox parent_instance;
    FlxSelection *selection;
    const FlxByteContent *content;
    GArray *ranges; /* FlxRange, one for each row */
    GtkWidget *heading;
    GtkWidget *entry;
    FlxRowList *rows;
};

G_DEFINE_FINAL_TYPE(FlxSpanList, flx_span_list, GTK_TYPE_BOX)

static void on_picked(FlxSpanList *self, guint index)
{
    flx_byte_content_select(self->content, self->selection,
                            g_array_index(self->ranges, FlxRange, index));
}

static void add_row(FlxSpanList *self, FlxRange range, FlxSpanKind kind, const char *text)
{
    g_array_append_val(self->ranges, range);
    flx_row_list_add(self->rows, flx_look_of_span(kind), text, NULL);
}

/* Those that start in `window`, a part of the file that is shown from `base` on. */
static void add_blocks(FlxSpanList *self, const FlxProgram *program, FlxRange window, size_t base)
{
    for (guint i = 0; i < program->blocks->len; i++) {
        const FlxLoadBlock *block = &g_array_index(program->blocks, FlxLoadBlock, i);
        const size_t within = block->file_offset - window.offset;
        if (within >= window.length)
            continue;
        g_autofree char *size = flx_count(block->length, "byte");
        g_autofree char *text = g_strdup_printf("%s at %04X", size, block->address);
        add_row(self, (FlxRange){base + within, MIN(block->length, window.length - within)},
                FLX_SPAN_ADDRESS, text);
    }
}

static void add_program(FlxSpanList *self, const FlxFile *file)
{
    const FlxByteContent *content = self->content;
    const FlxPiece *piece = flx_file_piece_of(file, flx_selection_get_record(self->selection));
    if (content->file) {
        add_blocks(self, file->program, content->payload, 0);
    } else if (piece) {
        add_blocks(self, file->program, (FlxRange){piece->file_offset, piece->length},
                   content->payload.offset + piece->record_offset);
    }
}

static void add_fields(FlxSpanList *self)
{
    /* The lines of a text need no list. */
    if (self->content->file && self->content->line_length)
        return;
    for (guint i = 0; i < self->content->spans->len; i++) {
        const FlxSpan *span = &g_array_index(self->content->spans, FlxSpan, i);
        add_row(self, (FlxRange){span->offset, span->length}, span->kind, span->label);
    }
}

static char *describe_start(const FlxProgram *program)
{
    if (program->language) {
        g_autofree char *start = flx_program_describe_start(program);
        return flx_capitalised(start);
    }
    return program->entry == FLX_NONE ? g_strdup("No entry point")
                                      : g_strdup_printf("Entry point %04X", (guint)program->entry);
}

void flx_span_list_set_content(FlxSpanList *self, const FlxByteContent *content)
{
    const FlxFile *file = flx_selection_get_file(self->selection);
    const FlxProgram *program = content && file ? file->program : NULL;
    self->content = content;
    g_array_set_size(self->ranges, 0);
    if (program)
        add_program(self, file);
    const bool has_blocks = self->ranges->len > 0;
    if (content && !has_blocks)
        add_fields(self);
    flx_row_list_commit(self->rows);

    gtk_label_set_text(GTK_LABEL(self->heading), has_blocks ? "Loader blocks" : "Fields");
    gtk_widget_set_visible(self->entry, program != NULL);
    if (program) {
        g_autofree char *entry = describe_start(program);
        gtk_label_set_text(GTK_LABEL(self->entry), entry);
    }
    gtk_widget_set_visible(GTK_WIDGET(self), self->ranges->len > 0);
}

void flx_span_list_follow(FlxSpanList *self, FlxRange selected)
{
    guint found = GTK_INVALID_LIST_POSITION;
    for (guint i = 0; selected.length && i < self->ranges->len; i++) {
        const FlxRange range = g_array_index(self->ranges, FlxRange, i);
        if (selected.offset - range.offset < range.length)
            found = i;
    }
    flx_row_list_highlight(self->rows, found);
}

static void flx_span_list_finalize(GObject *object)
{
    g_array_unref(FLX_SPAN_LIST(object)->ranges);
    G_OBJECT_CLASS(flx_span_list_parent_class)->finalize(object);
}

static void flx_span_list_class_init(FlxSpanListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = flx_span_list_finalize;
}

static void flx_span_list_init(FlxSpanList *self)
{
    self->ranges = g_array_new(FALSE, FALSE, sizeof(FlxRange));
    self->heading = flx_label_new(NULL, "section-title");
    self->entry = flx_line_new(NULL, "entry-point");
    gtk_label_set_max_width_chars(GTK_LABEL(self->entry), 24);
    self->rows = FLX_ROW_LIST(flx_row_list_new("Blocks and fields"));
    g_signal_connect_swapped(self->rows, "picked", G_CALLBACK(on_picked), self);
    gtk_widget_add_css_class(GTK_WIDGET(self), "span-list");
    gtk_box_append(GTK_BOX(self), self->heading);
    gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->rows));
    gtk_box_append(GTK_BOX(self), self->entry);
}

GtkWidget *flx_span_list_new(FlxSelection *selection)
{
    FlxSpanList *self = g_object_new(FLX_TYPE_SPAN_LIST, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "hexpand", FALSE, NULL);
    self->selection = selection;
    return GTK_WIDGET(self);
}
