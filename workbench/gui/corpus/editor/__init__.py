"""The editor of one recording: its menus, keys and palette."""
