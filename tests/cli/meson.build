foreach subject : ['audit', 'demos', 'listings', 'output', 'usage', 'writing']
  test(
    'cli-' + subject,
    executable(
      'test-cli-' + subject,
      files('../export/folder.c', 'image.c', 'run.c', 'test-@0@.c'.format(subject)),
      dependencies: test_support_dep,
    ),
    depends: fluxlens_cli,
    env: {'FLUXLENS_CLI': fluxlens_cli.full_path(), 'G_DEBUG': 'fatal-warnings', 'G_SLICE': 'always-malloc'},
    suite: 'cli',
    timeout: 300,
  )
endforeach
