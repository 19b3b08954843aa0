ui_sources += files(
  'flx-badge.c',
  'flx-drawing.c',
  'flx-item.c',
  'flx-reading-words.c',
  'flx-row-list.c',
  'flx-view.c',
  'flx-widgets.c',
  'flx-words.c',
)
