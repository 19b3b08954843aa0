subdir('library')

if gtk_dep.found()
  subdir('icons')
  subdir('window')
endif
