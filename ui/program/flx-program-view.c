#include "flx-program-view.h"

#include "flx-listing-rows.h"
#include "flx-memory-map.h"
#include "flx-piece.h"
#include "flx-row-list.h"
#include "flx-widgets.h"
#include "flx-words.h"

enum { PARTS_WIDTH = 220 };

struct _FlxProgramView {
    FlxView parent_instance;
    const FlxFile *file;       /* NULL unless it has blocks or routines */
    const GPtrArray *routines; /* NULL unless it is a library */
    guint routine;             /* the one that is listed */
    FlxListing listing;
    GArray *trail; /* uint32_t: the addresses that jumps were followed from */
    FlxMemoryMap *map;
    FlxRowList *parts; /* a program's loader blocks, or a library's routines */
    FlxTable *table;
    GtkWidget *toolbar;
    GtkWidget *all_code;
    GtkWidget *unfolded;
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
    return &g_array_index(self->listing.program->blocks, FlxLoadBlock, index);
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
    const int32_t row = flx_listing_row_at(&self->listing, (int32_t)address);
    if (row != FLX_NONE) {
        flx_table_set_cursor(self->table, (FlxTablePosition){row, 0});
        on_moved(self, (FlxTablePosition){row, 0}, -1);
        return;
    }
    for (guint i = 0; i < self->listing.program->blocks->len; i++) {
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
    const int row = flx_listing_destination(&self->listing, position.row);
    if (row == FLX_NONE)
        return;
    g_array_append_val(self->trail, flx_listing_line(&self->listing, position.row)->address);
    set_trail_length(self, self->trail->len);
    go_to(self, flx_listing_line(&self->listing, row)->address);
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
    go_to(FLX_PROGRAM_VIEW(widget), (guint)FLX_PROGRAM_VIEW(widget)->listing.code->start);
}

static const FlxRoutine *routine_at(FlxProgramView *self, guint index)
{
    return self->routines->pdata[index];
}

static void on_part_picked(FlxProgramView *self, guint index)
{
    if (self->routines) {
        flx_selection_select_file_bytes(selection_of(self), self->file,
                                        routine_at(self, index)->entry_bytes);
        return;
    }
    const FlxLoadBlock *block = block_at(self, index);
    flx_selection_select_file_bytes(selection_of(self), self->file,
                                    (FlxRange){block->file_offset, block->length});
    flx_row_list_highlight(self->parts, index);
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
    for (guint i = 0; i < self->listing.program->blocks->len; i++) {
        const FlxLoadBlock *block = block_at(self, i);
        g_autofree char *size = flx_count(block->length, "byte");
        g_autofree char *title = g_strdup_printf(
            "%04X · %s%s", block->address, size,
            (uint32_t)self->listing.code->start - block->address < block->length ? " · ▶ entry"
                                                                                 : "");
        flx_row_list_add(self->parts, flx_look_of_status(block_status(self->file, block)), title,
                         NULL);
    }
}

static void list_routines(FlxProgramView *self)
{
    for (guint i = 0; i < self->routines->len; i++) {
        const FlxRoutine *routine = routine_at(self, i);
        g_autoptr(GString) detail = g_string_new(NULL);
        if (routine->first_record == routine->last_record)
            flx_append_fact(detail, "Record %u", routine->first_record);
        else
            flx_append_fact(detail, "Records %u–%u", routine->first_record, routine->last_record);
        flx_append_fact(detail, "entry %04X", routine->entry);
        flx_row_list_add(self->parts, flx_look_of_status(flx_file_status_look(routine->status)),
                         routine->name, detail->str);
    }
}

static void show_map(FlxProgramView *self)
{
    GArray *regions = self->listing.code->regions;
    size_t counts[FLX_REGION_HOLE + 1] = {0};
    for (guint i = 0; i < regions->len; i++)
        counts[g_array_index(regions, FlxRegion, i).kind]++;
    g_autofree char *start = flx_program_describe_start(self->listing.program);
    g_autofree char *parts = self->routines
                                 ? flx_count(self->routines->len, "routine")
                                 : flx_count(self->listing.program->blocks->len, "block");
    g_autoptr(GString) text = g_string_new(self->routines ? parts : start);
    flx_append_fact(text, "%s", self->routines ? start : parts);
    for (FlxRegionKind kind = FLX_REGION_OVERLAP; kind <= FLX_REGION_HOLE; kind++) {
        g_autofree char *count = flx_count(counts[kind], flx_region_kind_name(kind));
        if (counts[kind])
            flx_append_fact(text, "%s", count);
    }
    text->str[0] = self->listing.program->language ? g_ascii_toupper(text->str[0]) : text->str[0];
    gtk_label_set_text(GTK_LABEL(self->summary), text->str);
    gtk_widget_set_tooltip_text(self->summary, text->str);
    flx_widget_set_accessible_description(GTK_WIDGET(self->map), text->str);
    flx_memory_map_set_regions(self->map, regions, self->listing.code->start);
}

static void explain_emptiness(FlxProgramView *self, const FlxFile *file)
{
    if (!file)
        flx_empty_state_set(self->empty, "No program selected",
                            "Select a program to see its memory map and its disassembly.");
    else if (self->routines)
        flx_empty_state_set(self->empty, "Nothing is loaded",
                            "This routine’s records are missing, or hold no loader blocks.");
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

static bool is_checked(GtkWidget *button)
{
    return gtk_check_button_get_active(GTK_CHECK_BUTTON(button));
}

static void list_program(FlxProgramView *self)
{
    const FlxProgram *program = self->routines ? routine_at(self, self->routine)->program
                                : self->file   ? self->file->program
                                               : NULL;
    flx_listing_load(&self->listing, flx_selection_get_disk(selection_of(self)), self->file,
                     program,
                     (is_checked(self->all_code) ? FLX_LISTING_ALL_CODE : FLX_LISTING_FOLLOW) |
                         (is_checked(self->unfolded) ? FLX_LISTING_UNFOLDED : FLX_LISTING_FOLLOW));
    flx_table_set_shape(self->table, flx_listing_shape(&self->listing));
    set_trail_length(self, 0);
    if (self->file)
        show_map(self);

    const bool listed = flx_listing_count(&self->listing) > 0;
    gtk_widget_action_set_enabled(
        GTK_WIDGET(self), "program.entry",
        listed && flx_listing_row_at(&self->listing, self->listing.code->start) != FLX_NONE);
    gtk_widget_set_visible(self->all_code, listed);
    gtk_widget_set_visible(self->unfolded, flx_listing_has_pseudo_code(&self->listing));
    gtk_widget_set_visible(flx_table_get_frame(self->table), listed);
    gtk_widget_set_visible(self->empty, !listed);
}

static void load(FlxProgramView *self)
{
    const FlxFile *file = flx_selection_get_file(selection_of(self));
    self->routines =
        file ? flx_file_routines(flx_selection_get_disk(selection_of(self)), file) : NULL;
    self->routine = 0;
    self->file =
        self->routines || (file && file->program && file->program->blocks->len) ? file : NULL;
    list_program(self);
    if (self->routines)
        list_routines(self);
    else if (self->file)
        list_blocks(self);
    flx_row_list_commit(self->parts);
    explain_emptiness(self, file);
    gtk_widget_set_visible(self->toolbar, self->file != NULL);
    gtk_widget_set_visible(self->side, self->file != NULL);
}

/* The bytes of the file that the selection points at; none for a file that is only picked. */
static FlxRange selected_bytes(FlxProgramView *self)
{
    const FlxSelection *selection = selection_of(self);
    const FlxRange bytes = flx_selection_get_file_bytes(selection);
    return bytes.length || flx_selection_is_whole_file(selection)
               ? bytes
               : flx_record_share(self->file, flx_selection_get_record(selection));
}

static bool is_in_records(FlxProgramView *self, const FlxRoutine *routine, size_t offset)
{
    const FlxPiece *piece = flx_file_piece_at(self->file, offset);
    const ptrdiff_t index = piece ? piece - &g_array_index(self->file->pieces, FlxPiece, 0) : -1;
    return index >= (ptrdiff_t)routine->first_record && index <= (ptrdiff_t)routine->last_record;
}

/* Routines may share records, so the one that is listed stays for as long as it will do. */
static void follow_routine(FlxProgramView *self, size_t offset)
{
    for (guint i = 0; i < self->routines->len; i++) {
        const guint index = (self->routine + i) % self->routines->len;
        const FlxRoutine *routine = routine_at(self, index);
        if (offset - routine->entry_bytes.offset >= routine->entry_bytes.length &&
            !is_in_records(self, routine, offset))
            continue;
        self->routine = index;
        if (i)
            list_program(self);
        break;
    }
    flx_row_list_highlight(self->parts, self->routine);
}

/* A byte in a block's header counts as the block's first. FLX_NONE past the last block. */
static int32_t address_at(FlxProgramView *self, size_t offset, guint *index)
{
    for (*index = 0; *index < self->listing.program->blocks->len; ++*index) {
        const FlxLoadBlock *block = block_at(self, *index);
        if (offset < block->file_offset + block->length)
            return (int32_t)(block->address + offset - MIN(offset, block->file_offset));
    }
    return FLX_NONE;
}

/* A file or a routine that is only picked opens where it starts. */
static void follow(FlxProgramView *self)
{
    FlxRange bytes = selected_bytes(self);
    if (self->routines)
        follow_routine(self, bytes.offset);
    const int start = flx_listing_row_at(&self->listing, self->listing.code->start);
    if (start != FLX_NONE &&
        (!bytes.length ||
         (self->routines && !is_in_records(self, routine_at(self, self->routine), bytes.offset))))
        bytes = flx_listing_line(&self->listing, start)->file_bytes;

    guint block = 0;
    const int32_t address = address_at(self, bytes.offset, &block);
    if (address == FLX_NONE)
        return;
    if (!self->routines)
        flx_row_list_highlight(self->parts, block);
    flx_memory_map_set_current(self->map, address);
    flx_table_set_cursor(self->table,
                         (FlxTablePosition){flx_listing_row_at(&self->listing, address), 0});
}

static void flx_program_view_update(FlxView *view, guint what)
{
    FlxProgramView *self = FLX_PROGRAM_VIEW(view);
    if (what & FLX_CHANGED_FILE)
        load(self);
    if (self->file && what & ~(guint)FLX_CHANGED_BAND)
        follow(self);
}

static void on_option_toggled(FlxProgramView *self)
{
    list_program(self);
    if (self->file)
        follow(self);
}

static void flx_program_view_finalize(GObject *object)
{
    flx_listing_clear(&FLX_PROGRAM_VIEW(object)->listing);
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
    g_signal_connect_swapped(self->all_code, "toggled", G_CALLBACK(on_option_toggled), self);
    self->unfolded = gtk_check_button_new_with_label("Unfolded");
    gtk_widget_set_tooltip_text(self->unfolded, "List pseudo-code one instruction to a line");
    g_signal_connect_swapped(self->unfolded, "toggled", G_CALLBACK(on_option_toggled), self);

    self->toolbar = flx_toolbar_new();
    gtk_box_append(GTK_BOX(self->toolbar), GTK_WIDGET(self->map));
    flx_add_action_button(
        self->toolbar, flx_icon_button_new("go-previous-symbolic", "Back to the jump (Backspace)"),
        "program.back");
    flx_add_action_button(self->toolbar,
                          flx_icon_button_new("go-home-symbolic", "Go to the entry point (E)"),
                          "program.entry");
    gtk_box_append(GTK_BOX(self->toolbar), self->unfolded);
    gtk_box_append(GTK_BOX(self->toolbar), self->all_code);
}

static void build_side(FlxProgramView *self)
{
    self->parts = FLX_ROW_LIST(flx_row_list_new("Loader blocks or routines"));
    g_signal_connect_swapped(self->parts, "picked", G_CALLBACK(on_part_picked), self);
    self->summary = flx_line_new(NULL, "pane-footer");
    gtk_label_set_max_width_chars(GTK_LABEL(self->summary), 1);
    gtk_box_append(GTK_BOX(self->parts), self->summary);
    g_object_set(self->parts, "width-request", PARTS_WIDTH, "hexpand", FALSE, NULL);
    self->side = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_box_append(GTK_BOX(self->side), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(self->side), GTK_WIDGET(self->parts));
}

static void flx_program_view_init(FlxProgramView *self)
{
    static const FlxTableFuncs funcs = {draw, describe, on_moved, follow_jump};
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
