app_sources = files(
  'exporting/flx-export-dialog.c',
  'exporting/flx-export-request.c',
  'exporting/flx-exporter.c',
  'flx-actions.c',
  'flx-application.c',
  'flx-audit-keeper.c',
  'flx-chooser.c',
  'flx-focus-keeper.c',
  'flx-launch.c',
  'flx-notice.c',
  'flx-panes.c',
  'flx-progress.c',
  'flx-prompt.c',
  'flx-state.c',
  'flx-view-actions.c',
  'flx-window.c',
  'flx-workspace.c',
  'opening/flx-opener.c',
  'opening/flx-override-dialog.c',
  'opening/flx-recent-list.c',
  'opening/flx-source-watch.c',
  'opening/flx-welcome.c',
  'shelf/flx-bagger.c',
  'shelf/flx-shelf-keeper.c',
)

# Linked whole, since nothing refers to the resources by name. The tests link it too.
fluxlens_app_dep = declare_dependency(
  link_whole: static_library(
    'fluxlens-app',
    app_sources,
    window_resources,
    dependencies: fluxlens_ui_dep,
  ),
  include_directories: include_directories('.'),
  dependencies: fluxlens_ui_dep,
)

fluxlens_app = executable('fluxlens', 'main.c', dependencies: fluxlens_app_dep, install: true)
