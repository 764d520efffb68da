"""What commands over many input items share. Nothing here knows what is done with an item.

jobs           work on each item, here or on workers, and write what comes of it in order
frames         results in their items' places: under their sentences, as ACE writes them, or in lines
alternatives   the several MRSs of one sentence, as one item
profile        results in an [incr tsdb()] profile, whose standard tables the file `relations` declares
answers        the simple case: a yes or a no for each item, in this process
workers        local processes, or a Dask cluster
progress       a progress bar
asking         a question for the user, while standard input may be taken by the items
"""
