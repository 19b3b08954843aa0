app_sources = files(
  'flx-application.c',
  'flx-chooser.c',
  'flx-export-dialog.c',
  'flx-export-request.c',
  'flx-launch.c',
  'flx-notice.c',
  'flx-override-dialog.c',
  'flx-progress.c',
  'flx-prompt.c',
  'flx-source-watch.c',
  'flx-state.c',
  'flx-welcome.c',
  'flx-window-audit.c',
  'flx-window-export.c',
  'flx-window-opening.c',
  'flx-window-sources.c',
  'flx-window-views.c',
  'flx-window.c',
  'flx-workspace.c',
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
