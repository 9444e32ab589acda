"""Trip records: what would the recorded trips have landed under another rule?"""
