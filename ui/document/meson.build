ui_sources += files(
  'flx-document.c',
  'flx-job.c',
  'flx-load.c',
  'flx-piece.c',
  'flx-selection.c',
)
