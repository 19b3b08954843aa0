foreach folder : ['drawing', 'opening']
  if gtk_dep.found() and import('fs').exists(folder / 'meson.build')
    subdir(folder)
  endif
endforeach
