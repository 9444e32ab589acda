"""Data: how do I use my own fishery?"""
