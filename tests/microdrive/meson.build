foreach subject : ['containers', 'corpus', 'damage', 'dumps', 'files']
  unit_tests += {'microdrive-' + subject: files('fixture.c', 'test-@0@.c'.format(subject))}
endforeach
foreach subject : ['signal', 'sigrok', 'wear']
  unit_tests += {
    'microdrive-' + subject: files('capture.c', 'fixture.c', 'test-@0@.c'.format(subject)),
  }
endforeach

benchmark(
  'capture',
  executable(
    'bench-capture',
    'bench-capture.c',
    'fixture.c',
    dependencies: test_support_dep,
  ),
  args: fluxlens_cli,
  timeout: 600,
)
