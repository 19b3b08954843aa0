ui_sources += files(
  'flx-offer-list.c',
  'flx-shelf-columns.c',
  'flx-shelf-model.c',
  'flx-shelf-query.c',
  'flx-shelf-search-view.c',
  'flx-shelf-thumbnail.c',
  'flx-shelf-view.c',
  'flx-twins-queries.c',
  'flx-twins-window.c',
)
