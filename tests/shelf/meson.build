shelf_fixture = files('../q1/fixture.c', 'fixture.c')

unit_tests += {
  'shelf': files('../export/folder.c', '../source/packing.c', 'test-shelf.c') + shelf_fixture,
  'shelf-bag': files('../export/folder.c', 'test-bag.c') + shelf_fixture,
  'shelf-twins': files('test-twins.c') + shelf_fixture,
}

test(
  'cli-shelf',
  executable(
    'test-cli-shelf',
    files('../cli/run.c', '../export/folder.c', 'test-commands.c') + shelf_fixture,
    dependencies: test_support_dep,
  ),
  depends: fluxlens_cli,
  env: {'FLUXLENS_CLI': fluxlens_cli.full_path(), 'G_DEBUG': 'fatal-warnings', 'G_SLICE': 'always-malloc'},
  suite: 'cli',
  timeout: 300,
)

benchmark(
  'shelf',
  executable('bench-shelf', files('../bench/cost.c', 'bench-shelf.c') + shelf_fixture, dependencies: test_support_dep),
  args: fluxlens_cli,
  timeout: 1800,
)
