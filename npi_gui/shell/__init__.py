"""The main window, its menus and commands, start-up and recovery."""
