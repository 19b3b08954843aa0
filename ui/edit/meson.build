ui_sources += files(
  'flx-dialog.c',
  'flx-edits-view.c',
  'flx-file-dialog.c',
  'flx-note-dialog.c',
  'flx-payload-editor.c',
  'flx-repair-dialog.c',
  'flx-track-dialog.c',
)
