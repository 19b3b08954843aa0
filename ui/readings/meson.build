ui_sources += files(
  'flx-alignment.c',
  'flx-readings-paint.c',
  'flx-readings-view.c',
)
