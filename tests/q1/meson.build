foreach name : ['content', 'convert', 'corpus', 'demo', 'encoder', 'images', 'index', 'infer', 'owners', 'sides']
  unit_tests += {'q1-' + name: files('test-' + name + '.c', 'fixture.c')}
endforeach
