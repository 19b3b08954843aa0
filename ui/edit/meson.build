ui_sources += files(
  'flx-custody-dialog.c',
  'flx-dialog.c',
  'flx-edits-view.c',
  'flx-file-dialog.c',
  'flx-note-dialog.c',
  'flx-track-dialog.c',
)
