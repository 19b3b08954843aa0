<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/fluxlens/Fluxlens">
    <file>export-dialog.ui</file>
    <file>notice.ui</file>
    <file>override-dialog.ui</file>
    <file>progress.ui</file>
    <file>prompt.ui</file>
    <file>shortcuts.ui</file>
    <file>welcome.ui</file>
    <file>window.css</file>
    <file>window.ui</file>
    <file>workspace.ui</file>
    <file alias="icons/scalable/apps/org.fluxlens.Fluxlens.svg">../icons/org.fluxlens.Fluxlens.svg</file>
  </gresource>
</gresources>
