cmocka_dep = dependency('cmocka', include_type: 'system')

test_support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/support.c',
    dependencies: [fluxlens_private_dep, cmocka_dep],
    c_args: '-DFLX_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
  ),
  include_directories: include_directories('.'),
  dependencies: [fluxlens_private_dep, cmocka_dep],
)

# No test may touch the user's own cache of shelves.
add_test_setup(
  'default',
  env: {'XDG_CACHE_HOME': meson.current_build_dir() / 'cache'},
  is_default: true,
)

# Each folder adds programs here, as `'name': files(...)`.
unit_tests = {}

subdir('analysis')
subdir('audit')
subdir('charts')
subdir('cli')
subdir('containers')
subdir('content')
subdir('diagnosis')
subdir('export')
subdir('fat12')
subdir('ibm')
subdir('microdrive')
subdir('model')
subdir('q1')
subdir('recovery')
subdir('sharp')
subdir('shelf')
subdir('signal')
subdir('source')

foreach name, sources : unit_tests
  test(
    name,
    executable('test-' + name, sources, dependencies: test_support_dep),
    env: {'G_DEBUG': 'fatal-warnings', 'G_SLICE': 'always-malloc'},
    suite: 'decoder',
    timeout: 300,
  )
endforeach

if gtk_dep.found()
  subdir('ui')
endif
subdir('bench')
subdir('fuzz')
