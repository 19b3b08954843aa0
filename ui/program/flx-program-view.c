#include "flx-program-view.h"

#include "flx-listing-rows.h"
#include "flx-memory-map.h"
#include "flx-piece.h"
#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { BLOCKS_WIDTH = 250 };

struct _FlxProgramView {
    FlxView parent_instance;
    const FlxFile *file; /* NULL unless it has blocks */
    FlxListing listing;
    GArray *trail; /* uint32_t: the addresses that jumps were followed from */
    FlxMemoryMap *map;
    FlxRowList *blocks;
    FlxTable *table;
    GtkWidget *toolbar;
    GtkWidget *all_code;
    GtkWidget *summary;
    GtkWidget *side;
    GtkWidget *empty;
};

G_DEFINE_FINAL_TYPE(FlxProgramView, flx_program_view, FLX_TYPE_VIEW)

static FlxSelection *selection_of(FlxProgramView *self)
{
    return flx_view_get_selection(FLX_VIEW(self));
}

static const FlxLoadBlock *block_at(FlxProgramView *self, guint index)
{
    return &g_array_index(self->file->program->blocks, FlxLoadBlock, index);
}

static void draw(void *data, FlxTextPainter *painter, FlxTablePosition position)
{
    flx_listing_paint(&FLX_PROGRAM_VIEW(data)->listing, painter, position.row);
}

static char *describe(void *data, FlxTablePosition position)
{
    return flx_listing_describe(&FLX_PROGRAM_VIEW(data)->listing, position.row);
}

static void on_moved(void *data, FlxTablePosition position, double x G_GNUC_UNUSED)
{
    FlxProgramView *self = data;
    flx_selection_select_file_bytes(selection_of(self), self->file,
                                    flx_listing_line(&self->listing, position.row)->file_bytes);
}

static void go_to(FlxProgramView *self, guint address)
{
    const int32_t row = flx_listing_find(self->listing.lines, address);
    if (row != FLX_NONE) {
        flx_table_set_cursor(self->table, (FlxTablePosition){row, 0});
        on_moved(self, (FlxTablePosition){row, 0}, -1);
        return;
    }
    for (guint i = 0; i < self->file->program->blocks->len; i++) {
        const FlxLoadBlock *block = block_at(self, i);
        if (address - block->address < block->length)
            flx_selection_select_file_bytes(
                selection_of(self), self->file,
                (FlxRange){block->file_offset + address - block->address, 1});
    }
}

static void set_trail_length(FlxProgramView *self, guint length)
{
    g_array_set_size(self->trail, length);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "program.back", length > 0);
}

static void follow_jump(void *data, FlxTablePosition position)
{
    FlxProgramView *self = data;
    const FlxLine *line = flx_listing_line(&self->listing, position.row);
    if (flx_listing_find(self->listing.lines, (uint32_t)line->target) == FLX_NONE)
        return;
    g_array_append_val(self->trail, line->address);
    set_trail_length(self, self->trail->len);
    go_to(self, (guint)line->target);
}

static void go_back(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                    GVariant *parameter G_GNUC_UNUSED)
{
    FlxProgramView *self = FLX_PROGRAM_VIEW(widget);
    go_to(self, g_array_index(self->trail, uint32_t, self->trail->len - 1));
    set_trail_length(self, self->trail->len - 1);
}

static void go_to_entry(GtkWidget *widget, const char *action G_GNUC_UNUSED,
                        GVariant *parameter G_GNUC_UNUSED)
{
    go_to(FLX_PROGRAM_VIEW(widget), (guint)FLX_PROGRAM_VIEW(widget)->listing.entry);
}

static void on_block_picked(FlxProgramView *self, guint index)
{
    const FlxLoadBlock *block = block_at(self, index);
    flx_selection_select_file_bytes(selection_of(self), self->file,
                                    (FlxRange){block->file_offset, block->length});
    flx_row_list_highlight(self->blocks, index);
}

/* That of its first unsound piece, or else the one that took the most to get. */
static FlxStatus block_status(const FlxFile *file, const FlxLoadBlock *block)
{
    FlxStatus status = FLX_STATUS_GOOD;
    const FlxPiece *piece = flx_file_piece_at(file, block->file_offset);
    while (piece && piece->file_offset < block->file_offset + block->length) {
        const FlxStatus own = flx_piece_worth(piece);
        if (!flx_status_is_sound(own))
            return own;
        status = MAX(status, own);
        piece = flx_file_piece_at(file, piece->file_offset + piece->length);
    }
    return status;
}

static void list_blocks(FlxProgramView *self)
{
    for (guint i = 0; self->file && i < self->file->program->blocks->len; i++) {
        const FlxLoadBlock *block = block_at(self, i);
        g_autofree char *size = flx_count(block->length, "byte");
        g_autofree char *title = g_strdup_printf(
            "%04X · %s%s", block->address, size,
            (uint32_t)self->listing.entry - block->address < block->length ? " · ▶ entry" : "");
        flx_row_list_add(self->blocks, flx_look_of_status(block_status(self->file, block)), title,
                         NULL);
    }
    flx_row_list_commit(self->blocks);
}

static void show_map(FlxProgramView *self)
{
    g_autoptr(GArray) regions = flx_program_map(self->file);
    size_t counts[FLX_REGION_HOLE + 1] = {0};
    for (guint i = 0; i < regions->len; i++)
        counts[g_array_index(regions, FlxRegion, i).kind]++;
    g_autofree char *blocks = flx_count(self->file->program->blocks->len, "block");
    g_autoptr(GString) text = g_string_new(blocks);
    for (FlxRegionKind kind = FLX_REGION_OVERLAP; kind <= FLX_REGION_HOLE; kind++) {
        g_autofree char *count = flx_count(counts[kind], flx_region_kind_name(kind));
        if (counts[kind])
            flx_append_fact(text, "%s", count);
    }
    if (self->listing.entry == FLX_NONE)
        flx_append_fact(text, "no entry point");
    else
        flx_append_fact(text, "entry %04X", (unsigned)self->listing.entry);
    gtk_label_set_text(GTK_LABEL(self->summary), text->str);
    gtk_widget_set_tooltip_text(self->summary, text->str);
    flx_widget_set_accessible_description(GTK_WIDGET(self->map), text->str);
    flx_memory_map_set_regions(self->map, regions, self->listing.entry);
}

static void explain_emptiness(FlxProgramView *self, const FlxFile *file)
{
    if (!file)
        flx_empty_state_set(self->empty, "No program selected",
                            "Select a program to see its memory map and its disassembly.");
    else if (file->program && file->program->cpu != FLX_CPU_Z80)
        flx_empty_state_set(
            self->empty, "A 68000 program",
            "Only Z80 code is disassembled. Export the file to study it elsewhere.");
    else if (file->kind == FLX_KIND_PROGRAM)
        flx_empty_state_set(self->empty, "No load addresses",
                            "This program does not say where it loads, so it has no memory map. "
                            "Its bytes are under Hex.");
    else
        flx_empty_state_set(self->empty, "Not a program",
                            "This file holds no loader blocks. Look at it under Hex or Text.");
}

static void load(FlxProgramView *self)
{
    const FlxFile *file = flx_selection_get_file(selection_of(self));
    const bool all_code = gtk_check_button_get_active(GTK_CHECK_BUTTON(self->all_code));
    self->file = file && file->program && file->program->blocks->len ? file : NULL;
    self->listing.disk = flx_selection_get_disk(selection_of(self));
    self->listing.entry = file && file->program ? file->program->entry : FLX_NONE;
    g_array_unref(self->listing.lines);
    self->listing.lines =
        file ? flx_program_listing(self->listing.disk, file,
                                   all_code ? FLX_LISTING_ALL_CODE : FLX_LISTING_FOLLOW)
             : g_array_new(FALSE, FALSE, sizeof(FlxLine));
    flx_table_set_shape(self->table, flx_listing_shape(&self->listing));
    set_trail_length(self, 0);
    list_blocks(self);
    if (self->file)
        show_map(self);
    explain_emptiness(self, file);

    const bool listed = self->listing.lines->len > 0;
    gtk_widget_action_set_enabled(
        GTK_WIDGET(self), "program.entry",
        flx_listing_find(self->listing.lines, (uint32_t)self->listing.entry) != FLX_NONE);
    gtk_widget_set_visible(self->toolbar, self->file != NULL);
    gtk_widget_set_visible(self->side, self->file != NULL);
    gtk_widget_set_visible(self->all_code, listed);
    gtk_widget_set_visible(flx_table_get_frame(self->table), listed);
    gtk_widget_set_visible(self->empty, !listed);
}

/* The file offset that the selection points at. A file that is only picked opens at its entry. */
static size_t selected_offset(FlxProgramView *self)
{
    const FlxSelection *selection = selection_of(self);
    const FlxRange bytes = flx_selection_get_file_bytes(selection);
    const FlxRange share = flx_record_share(self->file, flx_selection_get_record(selection));
    const int32_t entry = flx_listing_find(self->listing.lines, (uint32_t)self->listing.entry);
    if (bytes.length)
        return bytes.offset;
    if (share.length && !flx_selection_is_whole_file(selection))
        return share.offset;
    return entry == FLX_NONE ? 0 : flx_listing_line(&self->listing, entry)->file_bytes.offset;
}

/* A byte in a block's header counts as the block's first. */
static void follow(FlxProgramView *self)
{
    const size_t offset = selected_offset(self);
    for (guint i = 0; i < self->file->program->blocks->len; i++) {
        const FlxLoadBlock *block = block_at(self, i);
        if (offset >= block->file_offset + block->length)
            continue;
        const uint32_t address =
            block->address + (uint32_t)(offset - MIN(offset, block->file_offset));
        flx_row_list_highlight(self->blocks, i);
        flx_memory_map_set_current(self->map, (int32_t)address);
        flx_table_set_cursor(self->table,
                             (FlxTablePosition){flx_listing_find(self->listing.lines, address), 0});
        return;
    }
}

static void flx_program_view_update(FlxView *view, guint what)
{
    FlxProgramView *self = FLX_PROGRAM_VIEW(view);
    if (what & FLX_CHANGED_FILE)
        load(self);
    if (self->file && what & ~(guint)FLX_CHANGED_BAND)
        follow(self);
}

static void on_all_code_toggled(FlxView *view)
{
    flx_program_view_update(view, FLX_CHANGED_FILE);
}

static void flx_program_view_finalize(GObject *object)
{
    g_array_unref(FLX_PROGRAM_VIEW(object)->listing.lines);
    g_array_unref(FLX_PROGRAM_VIEW(object)->trail);
    G_OBJECT_CLASS(flx_program_view_parent_class)->finalize(object);
}

static void flx_program_view_class_init(FlxProgramViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = flx_program_view_finalize;
    FLX_VIEW_CLASS(klass)->update = flx_program_view_update;
    gtk_widget_class_install_action(widget_class, "program.back", NULL, go_back);
    gtk_widget_class_install_action(widget_class, "program.entry", NULL, go_to_entry);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_BackSpace, 0, "program.back", NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_e, 0, "program.entry", NULL);
}

static void build_toolbar(FlxProgramView *self)
{
    self->map = FLX_MEMORY_MAP(flx_memory_map_new());
    g_signal_connect_swapped(self->map, "picked", G_CALLBACK(go_to), self);
    self->all_code = gtk_check_button_new_with_label("All as code");
    gtk_widget_set_tooltip_text(self->all_code,
                                "Also disassemble what no direct jump or call leads to");
    g_signal_connect_swapped(self->all_code, "toggled", G_CALLBACK(on_all_code_toggled), self);

    self->toolbar = flx_toolbar_new();
    gtk_box_append(GTK_BOX(self->toolbar), GTK_WIDGET(self->map));
    flx_add_action_button(
        self->toolbar, flx_icon_button_new("go-previous-symbolic", "Back to the jump (Backspace)"),
        "program.back");
    flx_add_action_button(self->toolbar,
                          flx_icon_button_new("go-home-symbolic", "Go to the entry point (E)"),
                          "program.entry");
    gtk_box_append(GTK_BOX(self->toolbar), self->all_code);
}

static void build_side(FlxProgramView *self)
{
    self->blocks = FLX_ROW_LIST(flx_row_list_new("Loader blocks"));
    g_signal_connect_swapped(self->blocks, "picked", G_CALLBACK(on_block_picked), self);
    self->summary = flx_line_new(NULL, "pane-footer");
    gtk_label_set_max_width_chars(GTK_LABEL(self->summary), 1);
    gtk_box_append(GTK_BOX(self->blocks), self->summary);
    g_object_set(self->blocks, "width-request", BLOCKS_WIDTH, "hexpand", FALSE, NULL);
    self->side = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(self->side), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(self->side), GTK_WIDGET(self->blocks));
}

static void flx_program_view_init(FlxProgramView *self)
{
    static const FlxTableFuncs funcs = {draw, describe, on_moved, follow_jump};
    self->listing.lines = g_array_new(FALSE, FALSE, sizeof(FlxLine));
    self->trail = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    self->table = flx_table_new("Disassembly", &funcs, self);
    self->empty = flx_empty_state_new("application-x-executable-symbolic");
    gtk_widget_set_hexpand(self->empty, TRUE);
    build_toolbar(self);
    build_side(self);

    GtkWidget *body = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(body), flx_table_get_frame(self->table));
    gtk_box_append(GTK_BOX(body), self->empty);
    gtk_box_append(GTK_BOX(body), self->side);
    gtk_box_append(GTK_BOX(self), self->toolbar);
    gtk_box_append(GTK_BOX(self), body);
}

GtkWidget *flx_program_view_new(FlxSelection *selection)
{
    return flx_view_new(FLX_TYPE_PROGRAM_VIEW, selection);
}
