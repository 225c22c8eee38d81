; Collections of objects or numbers, kept in the kernel's lists.
;
; A node is made in the call that adds it, as (NewNode item item). Only so do all interpreters find
; its key: Sierra's takes the word that this leaves on the stack, and ScummVM the second argument.

(script# 998)
(include kernel.sh)
(use system/objects)

(class Collection of Object
	(properties
		elements NULL ; the kernel list, made by the first add
		size 0
		walkers NULL ; the innermost iteration in progress
	)

	; The copy starts empty: two collections cannot share a kernel list.
	(method (new)
		((super new:) elements: NULL, size: 0, walkers: NULL, yourself:)
	)

	(method (doit)
		(self eachElementDo: #doit &rest)
	)

	; Disposes of every element too. Send release first to keep them.
	(method (dispose)
		(self eachElementDo: #dispose)
		(self release:)
		(super dispose:)
	)

	(method (showSelf)
		(super showSelf:)
		(self eachElementDo: #showSelf)
	)

	(method (add item &tmp i)
		(for ((= i 0)) (< i argc) ((++ i))
			(if (Admit self [item i])
				(AddToEnd elements (NewNode [item i] [item i]))
			)
		)
		self
	)

	; Removes the first occurrence of each argument.
	(method (delete item &tmp i node walker)
		(for ((= i 0)) (and elements (< i argc)) ((++ i))
			(contif (not (= node (FindKey elements [item i]))))
			(for ((= walker walkers)) walker ((= walker (walker outerWalker?)))
				(if (== (walker nextNode?) node)
					(walker nextNode: (NextNode node))
				)
			)
			(DeleteKey elements [item i])
			(-- size)
		)
		self
	)

	; Removes every element, without disposing of any.
	(method (release)
		(while walkers
			(walkers nextNode: NULL, walked: NULL)
			(= walkers (walkers outerWalker?))
		)
		(if elements
			(DisposeList elements)
		)
		(= elements NULL)
		(= size 0)
		self
	)

	; Sends a message to each element that is an object.
	(method (eachElementDo aSelector &tmp walker item)
		(= walker (CollectionWalker startOn: self))
		(while (= item (walker nextObject:))
			(item aSelector: &rest)
		)
		(walker dispose:)
		self
	)

	; The first element that answers the message with anything but FALSE, or NULL.
	(method (firstTrue aSelector &tmp walker item)
		(= walker (CollectionWalker startOn: self))
		(while (= item (walker nextObject:))
			(breakif (item aSelector: &rest))
		)
		(walker dispose:)
		item
	)

	; Does no element answer the message with FALSE?
	(method (allTrue aSelector &tmp walker item)
		(= walker (CollectionWalker startOn: self))
		(while (= item (walker nextObject:))
			(breakif (not (item aSelector: &rest)))
		)
		(walker dispose:)
		(not item)
	)

	(method (contains item)
		(if (and elements (FindKey elements item)) TRUE else FALSE)
	)

	(method (isEmpty)
		(not size)
	)

	; first and next give nodes, or NULL at the end. NodeValue gives a node's element.
	(method (first)
		(if elements (FirstNode elements) else NULL)
	)

	(method (next node)
		(NextNode node)
	)

	; Should this element be left out? Set overrides it.
	(method (isDuplicate)
		FALSE
	)

	; A counted node for the caller to link in, or NULL if the element is left out.
	(method (nodeFor item)
		(if (Admit self item) (NewNode item item) else NULL)
	)
)

; Counts an element that the caller is about to link in. FALSE if it is left out.
(procedure (Admit collection item)
	(if (collection isDuplicate: item)
		(return FALSE)
	)
	(if (not (collection elements?))
		(collection elements: (NewList))
	)
	(collection size: (+ (collection size?) 1))
	TRUE
)

; Links an element in after a node, or first for NULL, and gives its node.
(procedure (Insert list previous item)
	(if previous
		(AddAfter list previous (NewNode item item))
		(NextNode previous)
	else
		(AddToFront list (NewNode item item))
		(FirstNode list)
	)
)

; A collection whose order is under the program's control.
(class List of Collection
	; The element at a position counted from 0, or NULL.
	(method (at position &tmp node)
		(if (not (u< position size))
			(return NULL)
		)
		(for ((= node (FirstNode elements))) position ((-- position))
			(= node (NextNode node))
		)
		(NodeValue node)
	)

	; The position of an element, or -1.
	(method (indexOf item &tmp node position)
		(= position 0)
		(for ((= node (self first:))) node ((= node (NextNode node)))
			(if (== (NodeValue node) item)
				(return position)
			)
			(++ position)
		)
		-1
	)

	(method (last)
		(if elements (LastNode elements) else NULL)
	)

	(method (prev node)
		(PrevNode node)
	)

	; The arguments keep their order, so the first of them becomes the first element.
	(method (addToFront item &tmp i previous)
		(= previous NULL)
		(for ((= i 0)) (< i argc) ((++ i))
			(if (Admit self [item i])
				(= previous (Insert elements previous [item i]))
			)
		)
		self
	)

	(method (addToEnd)
		(self add: &rest)
	)

	; Adds after the element `existing`, or at the end if the list lacks it.
	(method (addAfter existing item &tmp i previous)
		(= previous (if elements (FindKey elements existing) else NULL))
		(if (not previous)
			(return (self add: (&rest item)))
		)
		(for ((= i 0)) (< i (- argc 1)) ((++ i))
			(if (Admit self [item i])
				(= previous (Insert elements previous [item i]))
			)
		)
		self
	)
)

; A list that holds each element once.
(class Set of List
	(method (isDuplicate item)
		(self contains: item)
	)
)

; One iteration in progress. The collection knows its walkers and moves them off a node that it
; deletes, so an element may delete itself or others, or dispose of the whole collection.
(class CollectionWalker of Object
	(properties
		walked NULL
		nextNode NULL
		outerWalker NULL
	)

	(method (startOn aCollection &tmp walker)
		(= walker (Clone self))
		(walker
			walked: aCollection,
			nextNode: (aCollection first:),
			outerWalker: (aCollection walkers?)
		)
		(aCollection walkers: walker)
		walker
	)

	(method (nextObject &tmp item)
		(while nextNode
			(= item (NodeValue nextNode))
			(= nextNode (NextNode nextNode))
			(if (IsObject item)
				(return item)
			)
		)
		NULL
	)

	(method (dispose)
		(if walked
			(walked walkers: outerWalker)
		)
		(DisposeClone self)
	)
)
