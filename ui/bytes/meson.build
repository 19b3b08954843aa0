ui_sources += files(
  'flx-byte-content.c',
  'flx-byte-grid.c',
  'flx-byte-input.c',
  'flx-byte-layout.c',
  'flx-byte-paint.c',
  'flx-byte-view.c',
  'flx-span-list.c',
)
