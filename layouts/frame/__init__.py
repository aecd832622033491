"""What stands around every view: the header, the sliders, the verdict, the tabs and the windows."""
