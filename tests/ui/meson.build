ui_harness_dep = declare_dependency(
  link_with: static_library(
    'ui-harness',
    'harness.c',
    'harness-input.c',
    dependencies: [fluxlens_app_dep, test_support_dep, dependency('gtk4-x11', include_type: 'system')],
  ),
  include_directories: include_directories('.'),
  dependencies: [fluxlens_app_dep, test_support_dep],
)

# Each program gets an X server of its own, and reaches no service of the desktop.
xvfb_run = find_program('xvfb-run')
# With -r, a key that a busy machine is slow to release does not repeat.
xvfb_args = ['--auto-servernum', '--server-args=-screen 0 1600x1000x24 -noreset -r']
ui_env = {
  'DBUS_SESSION_BUS_ADDRESS': 'disabled:',
  'G_DEBUG': 'fatal-warnings',
  'GDK_BACKEND': 'x11',
  'GIO_USE_VFS': 'local',
  'GSETTINGS_BACKEND': 'memory',
  'GSK_RENDERER': 'cairo',
  'GTK_A11Y': 'none',
  'LC_ALL': 'C.UTF-8',
}

# Each folder adds programs here, as `'name': files(...)`.
ui_tests = {
  'ui-audit': files('test-audit.c', 'fixture.c'),
  'ui-browsing': files('test-browsing.c', 'fixture.c'),
  'ui-bytes': files('test-bytes.c', 'fixture.c'),
  'ui-content': files('../content/test-window.c', 'fixture.c'),
  'ui-export': files('test-export.c', 'fixture.c'),
  'ui-opening': files('test-opening.c', 'fixture.c'),
  'ui-panes': files('test-panes.c', 'fixture.c'),
  'ui-repair': files('test-repair.c', 'fixture.c'),
  'ui-study': files('test-study.c', 'fixture.c'),
  'ui-trust': files('test-trust.c', 'fixture.c'),
}

subdir('charts')
subdir('shelf')

foreach name, sources : ui_tests
  test(
    name,
    xvfb_run,
    args: [xvfb_args, executable('test-' + name, sources, dependencies: ui_harness_dep)],
    env: ui_env,
    suite: 'ui',
    is_parallel: false,
    timeout: 600,
  )
endforeach
