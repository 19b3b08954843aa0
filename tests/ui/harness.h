/* Drives real windows on an X server with a real pointer and keyboard, through xdotool.
 *
 * The windows belong to the test's own process, so a test can look inside them. Any warning from
 * GTK aborts it. Results are awaited by condition, never by time. */
#pragma once

#include "flx-window.h"
#include "support/support.h"

/* For cmocka_run_group_tests(tests, ui_start, ui_stop), with each test a ui_test(). Settings and
 * the home folder are private to the run. */
int ui_start(void **state);
int ui_stop(void **state);
int ui_close_all(void **state);
#define ui_test(function) cmocka_unit_test_teardown(function, ui_close_all)

/* Opens the main window with these command-line arguments, and waits for the disk. */
#define ui_open(...) ui_open_with((const char *[]){"fluxlens", __VA_ARGS__, NULL})
FlxWindow *ui_open_with(const char *const *argv);

/* Shows a widget in a bare window. */
GtkWindow *ui_show(GtkWidget *widget, int width, int height);

FlxSelection *ui_selection(FlxWindow *window);

/* Runs the main loop until the condition holds, and fails the test after two minutes, or as many
 * seconds as UI_PATIENCE_SECONDS says. */
#define ui_wait(condition)                                                                         \
    do {                                                                                           \
        const int64_t ui_since = g_get_monotonic_time();                                           \
        while (!(condition))                                                                       \
            ui_turn(ui_since, #condition, __FILE__, __LINE__);                                     \
    } while (0)
void ui_turn(int64_t since, const char *condition, const char *file, int line);

/* Waits until events are handled and windows are drawn. */
void ui_settle(void);

/* The same, once the window has no decode under way. */
void ui_wait_for_disk(FlxWindow *window);

/* The window that takes input: the last to have been shown. NULL when there is none. */
GtkWindow *ui_front(void);

/* The first widget on screen, in the front window, that has this as its label, tooltip, name or
 * type name. An open menu comes first. ui_find() waits for one; ui_lookup() may give NULL. */
GtkWidget *ui_find(const char *text);
GtkWidget *ui_lookup(const char *text);
GtkWidget *ui_lookup_in(GtkWidget *root, const char *text);

/* Whether a label on screen, in the front window, holds this. */
bool ui_shows(const char *part);

/* Whether the front window's latest toast held this. On a busy machine it may have gone again. */
bool ui_has_toasted(const char *part);

/* Clicks the middle of what ui_find() gives, once it is sensitive. */
void ui_click(const char *text);

/* Places are in the widget's own coordinates. Buttons are X's: 3 is right, 4 and 5 the wheel. */
void ui_click_widget(GtkWidget *widget, int button);
void ui_click_at(GtkWidget *widget, double x, double y, int button);
void ui_move_to(GtkWidget *widget, double x, double y);
void ui_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y);

/* Presses the left button, or lets it go. */
void ui_press(bool down);

/* Keys as xdotool names them, with spaces between: "ctrl+a Delete". */
void ui_key(const char *keys);
void ui_type(const char *text);

/* Holds a modifier down, or lets it go. */
void ui_hold(const char *key, bool down);

/* Replaces the text of the entry that ui_find() gives. */
void ui_fill(const char *entry, const char *text);

/* Picks a row of the drop-down that ui_find() gives. */
void ui_choose(const char *drop_down, const char *row);

char *ui_clipboard(void);
