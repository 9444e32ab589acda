"""The Limits page: what does this bag and size limit do to the harvest?"""
