<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/fluxlens/Fluxlens/syntax">
    <file>basic.lang</file>
    <file>pl1.lang</file>
  </gresource>
</gresources>
