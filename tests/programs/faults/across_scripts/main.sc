(include test.sh)
(use worker)
(procedure (Main)
	((List new:) add: (Worker new:), eachElementDo: #doit 0)
)
; fault: division by zero
; fault: Ratio ... worker.sc:7
; fault: Worker::doit ... worker.sc:4
; fault: Collection::eachElementDo ... collections.sc:
; fault: Main ... main.sc:4
