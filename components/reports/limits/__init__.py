"""What a bag and size limit does to the harvest."""
