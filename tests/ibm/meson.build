ibm_samples = files('samples.c')
ibm_fixture = files('../sharp/fixtures.c', 'fixture.c') + ibm_samples

unit_tests += {'ibm': files('../sharp/fixtures.c', 'test-ibm.c')}
foreach name : ['heads', 'images', 'layouts', 'remaster']
  unit_tests += {'ibm-' + name: files('test-' + name + '.c') + ibm_fixture}
endforeach
