foreach name : ['content', 'convert', 'corpus', 'demo', 'encoder', 'images', 'index', 'infer', 'wear']
  unit_tests += {'q1-' + name: files('test-' + name + '.c', 'fixture.c')}
endforeach
