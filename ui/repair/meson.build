ui_sources += files(
  'flx-draft-editor.c',
  'flx-draft-words.c',
  'flx-draft.c',
  'flx-repair-view.c',
  'flx-versions.c',
)
