"""The frame, controls and forms, a page's state, and the settings that several pages share."""
