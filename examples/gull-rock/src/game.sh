; The numbers that every script of Gull Rock shares.

(include adventure.sh)

; A room's script and its picture have the same number.
(enum 1 TITLE ENDING)
(enum 10 JETTY GARDEN KITCHEN HEADLAND LAMP_ROOM)

(enum vWren vWrenStanding vWrenReaching vWrenRaking)
(enum 10 vGull vOilCan vSparkles)
(enum 20 vCottageDoor vSmoke vRake)
(enum 30 vUncle vFire vHerring)
(define vTowerDoor 40)
(enum 50 vLens vRays)
(enum 60 vTitles vBeam vShip)
(enum 70 vItems vPortrait)

(enum 1 sTheme sPoints sFinale)

; In the order in which Main adds them to the inventory.
(enum iHerring iKey iRake iOil iMatches)

; Flags.
(enum
	fMetUncle fTookHerring fTookRake fFedGull fLandedOil fUnlockedTower fFilledLamp fLitLamp
	fStillScenery
)

; Headings.
(define FACING_UP 0)
(define FACING_RIGHT 90)
(define FACING_DOWN 180)
(define FACING_LEFT 270)

; The control colour of a doorstep or the top of a stair.
(define THRESHOLD ctlGREEN)
