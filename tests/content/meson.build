content_fuzzing = files('made-disk.c', 'fuzz-targets.c')

foreach name : ['basic', 'compiled', 'libraries', 'tables', 'text']
  unit_tests += {'content-' + name: files('test-' + name + '.c', 'made-disk.c', 'checks.c')}
endforeach
unit_tests += {
  'content-corpus': files('test-corpus.c', 'checks.c'),
  'content-mutations': files('test-mutations.c') + content_fuzzing,
}

test(
  'content-cli',
  executable(
    'test-content-cli',
    files('../cli/run.c', '../export/folder.c', '../q1/fixture.c', 'test-cli.c'),
    dependencies: test_support_dep,
  ),
  depends: fluxlens_cli,
  env: {'FLUXLENS_CLI': fluxlens_cli.full_path(), 'G_DEBUG': 'fatal-warnings', 'G_SLICE': 'always-malloc'},
  suite: 'cli',
  timeout: 300,
)
